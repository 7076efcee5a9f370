// Takes    a comparison p(i) >= 0.
// Gives    t, such that it holds just where i >= t.
// Sound if p is linear, with a positive slope, in i, in a quotient of such a formula, or in a power of 2 with
//          such an exponent.

#include "constraints/series/threshold.hpp"

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra::guess {
namespace {

/// The least x with `slope * x + intercept >= 0`, or any number up to 0 if that is.
std::optional<Expr> leastSolution(const Linear& linear, Symbol index, Cond facts) {
  if (linear.slope.mentions(index) || linear.intercept.mentions(index)) return std::nullopt;
  if (const std::optional<Integer> slope = linear.slope.integer()) {
    return *slope > 0 ? std::optional(-floorDivide(linear.intercept, *slope)) : std::nullopt;
  }
  if (!proves(facts, atLeast(linear.slope, 1))) return std::nullopt;
  return quotient(linear.slope - 1 - linear.intercept, linear.slope);
}

/// a/b >= c is a >= b*c, and a/b <= c is a < b*(c + 1).
std::optional<Cond> withoutDivision(const Atom& division, const Linear& parts, Cond facts) {
  const Expr dividend = division.operands[0];
  const Expr divisor = division.operands[1];
  if (!dividend.isPlainlyInteger() || !divisor.isPlainlyInteger()) return std::nullopt;
  if (!proves(facts, atLeast(dividend, 0) && atLeast(divisor, 1))) return std::nullopt;
  if (parts.slope == 1) return atLeast(dividend, -parts.intercept * divisor);
  if (parts.slope == -1) return less(dividend, (parts.intercept + 1) * divisor);
  return std::nullopt;
}

}  // namespace

std::optional<Expr> thresholdOf(Cond comparison, Symbol index, Cond facts) {
  if (comparison.kind() != Cond::Kind::NonNegative || comparison.traits().fractional) return std::nullopt;
  for (const Atom* atom : factorsOf(comparison.subject())) {
    if (!atom->traits.mentions(index)) continue;
    const std::optional<Linear> parts = linearIn(comparison.subject(), *atom);
    if (!parts || parts->intercept.mentions(index)) return std::nullopt;
    if (atom->kind == Atom::Kind::Variable) return leastSolution(*parts, index, facts);
    if (atom->kind == Atom::Kind::Quotient) {
      const std::optional<Cond> plain = withoutDivision(*atom, *parts, facts);
      return plain ? thresholdOf(*plain, index, facts) : std::nullopt;
    }
    if (!atom->isPowerOfConstant() || atom->operands[0] != 2) return std::nullopt;
    // 2^e >= x just where e >= clog2(x).
    const std::optional<Expr> least = leastSolution(*parts, index, facts);
    const std::optional<Linear> exponent = linearIn(atom->operands[1], index);
    if (!least || !exponent) return std::nullopt;
    return leastSolution({exponent->slope, exponent->intercept - ceilLog2(*least)}, index, facts);
  }
  return std::nullopt;
}

}  // namespace pqm::algebra::guess
