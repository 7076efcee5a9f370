#pragma once

// The builders of everything that is not a polynomial. Each does what it can without knowing any facts;
// `simplify` does the rest.

#include <optional>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

Expr max(std::vector<Expr> operands);
inline Expr max(Expr left, Expr right) { return left == right ? left : max(std::vector{left, right}); }
inline Expr min(Expr left, Expr right) { return -max(-left, -right); }
/// Subtraction that stops at 0.
inline Expr monus(Expr left, Expr right) { return max(left - right, Expr()); }

/// 1 where the condition holds, else 0.
Expr indicator(Cond condition);
/// Where a natural is at least 1. It undoes `indicator`.
Cond isPositive(Expr value);
Expr choose(Cond condition, Expr then, Expr otherwise);
/// The same value as one `Choice` atom, plus what the arms share. This is the form to show to people.
Expr chooseAsAtom(Cond condition, Expr then, Expr otherwise);

/// floor(dividend / divisor), for a positive divisor and a dividend of either sign.
Expr floorDivide(Expr dividend, const Integer& divisor);
/// floor(max(dividend, 0) / max(divisor, 1)).
Expr quotient(Expr dividend, Expr divisor);
/// The language's `/` and `%`, for a natural dividend and a positive divisor.
Expr naturalQuotient(Expr dividend, Expr divisor);
inline Expr remainder(Expr dividend, Expr divisor) {
  return dividend - divisor * naturalQuotient(dividend, divisor);
}
/// base^floor(exponent). A constant base of 2 or more takes negative exponents; any other is as
/// `Atom::Kind::Power`.
Expr power(Expr base, Expr exponent);
Expr log2(Expr value);
inline Expr ceilLog2(Expr value) { return log2(2 * value - 1); }

Expr call(Builtin function, std::vector<Expr> operands);
/// e, if the value is 2^e by its form.
std::optional<Expr> exponentOf(Expr value);

Expr unknown(Symbol function, std::vector<Expr> arguments, std::optional<Expr> ceiling = std::nullopt);
/// The arguments of an `Unknown`, without its ceiling.
std::span<const Expr> argumentsOf(const Atom& unknown);

/// `Sum` and `Maximum` as they stand. `sumOver` and `maximumOver` look for closed forms first.
Expr unsolvedSum(Symbol index, Expr count, Expr body);
Expr unsolvedMaximum(Symbol index, Expr count, Expr body);

}  // namespace pqm::algebra
