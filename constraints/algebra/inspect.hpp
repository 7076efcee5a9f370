#pragma once

// Taking formulas apart.

#include <functional>
#include <optional>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// The positive rational by which the coefficients divide into integers with no common factor; 0 for no
/// terms.
Rational contentOf(std::span<const Term> terms);
/// The least positive integer whose multiple of the formula has integer coefficients.
Integer denominatorOf(Expr value);
/// Whether its form shows every value to be an integer, as that of n*(n + 1)/2 does.
bool isIntegerValued(Expr value);
/// A condition under which a term is an integer: that its powers have exponents to clear its denominator.
Cond wholeness(const Term& term);
Expr withoutConstant(Expr value);
Expr termsWhere(Expr value, const std::function<bool(const Term&)>& keep);
/// Replaces an atom where it is a factor of a term, and not inside other atoms.
Expr replaceFactor(Expr value, const Atom& atom, Expr replacement);
/// The monomial with one power of the atom taken out.
Expr withoutFactor(const Monomial& monomial, const Atom& atom);

/// slope * x + intercept, where neither mentions x.
struct Linear {
  Expr slope;
  Expr intercept;
};
/// As a function of an atom that occurs only as a factor of terms, and never squared.
std::optional<Linear> linearIn(Expr value, const Atom& atom);
std::optional<Linear> linearIn(Expr value, Symbol variable);

/// Long division, as far as it goes: dividend = quotient * divisor + remainder.
struct Division {
  Expr quotient;
  Expr remainder;
};
Division divide(Expr dividend, Expr divisor);

/// The atoms that are factors of the formula's own terms.
std::vector<const Atom*> factorsOf(Expr value);
std::vector<const Atom*> deepestFactorsFirst(Expr value);
/// Every atom outside the bodies of binders, each once, outer ones first.
std::vector<const Atom*> atomsOf(Expr value);
std::vector<const Atom*> atomsOf(Cond condition);
/// The `NonNegative` and `Zero` conditions that a condition is made of.
std::vector<Cond> comparisonsOf(Cond condition);

/// Where `condition` holds, a `Max` or a `Choice` is `value`. The conditions of one atom's cases partition
/// all points.
struct Case {
  Cond condition;
  Expr value;
};
std::vector<Case> casesOf(const Atom& atom);
inline bool hasCases(const Atom& atom) {
  return atom.kind == Atom::Kind::Max || atom.kind == Atom::Kind::Choice;
}

/// The body of a binder, over a fresh variable.
struct OpenBinder {
  Symbol index;
  Expr count;
  Expr body;
};
OpenBinder open(const Atom& binder);

}  // namespace pqm::algebra
