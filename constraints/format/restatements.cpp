// Equal formulas that may be shorter to write.

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/format/writer.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {

namespace {

using Op = Formula::Operator;

constexpr int kLargestRestatedModulus = 6;

/// (x + r)/m summed over every r below m is x, so any one of them can be said by the others.
std::optional<Expr> byOtherResidues(const Atom& division) {
  const std::optional<Integer> modulus = division.operands[1].integer();
  if (!modulus || *modulus > kLargestRestatedModulus || !division.operands[0].isPlainlyInteger())
    return std::nullopt;
  Expr value = division.operands[0];
  for (Integer shift = 1; shift < *modulus; ++shift)
    value -= floorDivide(division.operands[0] + Expr(shift), *modulus);
  return value;
}

/// Where x % m is known to be r, x/m is (x - r)/m without rounding.
std::optional<Expr> asEvenDivision(const Atom& division, Cond facts) {
  if (division.kind != Atom::Kind::Quotient || facts.traits().depth < 2) return std::nullopt;
  const Expr dividend = division.operands[0];
  const std::optional<Integer> modulus = division.operands[1].integer();
  if (!modulus || !dividend.isPlainlyInteger()) return std::nullopt;
  const Interval rest = rangeOf(facts, dividend - scaled(Expr(division), *modulus));
  if (!rest.least || rest.least != rest.most) return std::nullopt;
  return scaled(dividend - Expr(*rest.least), ratio(1, *modulus));
}

bool isOrdinaryDivision(const Atom& quotient, Cond facts) {
  const Expr dividend = quotient.operands[0];
  const Expr divisor = quotient.operands[1];
  return dividend.isPlainlyInteger() && divisor.isPlainlyInteger() &&
         proves(facts, atLeast(dividend, 0) && atLeast(divisor, 1));
}

/// The ways to read a quotient as a division: as it stands, and a/(c*b) as (a/b)/c.
std::vector<std::pair<Expr, Expr>> readingsOf(const Atom& division, Expr context) {
  std::vector<std::pair<Expr, Expr>> readings{{division.operands[0], division.operands[1]}};
  for (const Atom* inner : factorsOf(context)) {
    if (inner->kind != Atom::Kind::Quotient || inner->operands[0] != division.operands[0]) continue;
    const Expr ratio = divide(division.operands[1], inner->operands[1]).quotient;
    if (ratio.integer().value_or(0) > 1 && floorDivide(Expr(*inner), *ratio.integer()) == Expr(division))
      readings.emplace_back(Expr(*inner), ratio);
  }
  return readings;
}

}  // namespace

Expr Writer::withFewestResidues(Expr value, Cond facts) {
  for (const Atom* atom : factorsOf(value)) {
    if (const std::optional<Expr> bit = asBit(*atom, facts)) value = replaceFactor(value, *atom, *bit);
    if (const std::optional<Expr> even = asEvenDivision(*atom, facts))
      value = replaceFactor(value, *atom, *even);
  }
  for (const Atom* atom : factorsOf(value)) {
    const std::optional<Expr> others =
        atom->kind == Atom::Kind::Quotient ? byOtherResidues(*atom) : std::nullopt;
    const Expr restated = others ? replaceFactor(value, *atom, *others) : value;
    if (factorsOf(restated).size() < factorsOf(value).size() ||
        restated.terms().size() < value.terms().size())
      value = restated;
  }
  return value;
}

/// The normal form has `cdiv(n, w)` as `(n - 1)/w + 1`, which multiplies out into twice the terms.
Expr Writer::withCeilings(Expr value, Cond facts) {
  for (const Atom* atom : factorsOf(value)) {
    if (atom->kind != Atom::Kind::Quotient || atom->traits.fractional || !isOrdinaryDivision(*atom, facts))
      continue;
    for (const Expr ceiling : restateAsCeiling(*atom, facts)) {
      const Expr restated = replaceFactor(value, *atom, ceiling);
      if (restated.terms().size() < value.terms().size()) value = restated;
    }
  }
  return value;
}

/// For a divisor that is not constant. `(n + 2)/3` is short enough as it is.
std::vector<Expr> Writer::restateAsCeiling(const Atom& division, Cond facts) {
  const Expr dividend = division.operands[0];
  const Expr divisor = division.operands[1];
  if (divisor.isConstant()) return {};
  const auto ceilingOf = [&](Expr whole) {
    if (!taken_.contains("cdiv"))
      return standIn({Op::CeilDivide, {write(whole, facts), write(divisor, facts)}});
    return standIn({Op::Divide, {write(whole + divisor - 1, facts), write(divisor, facts)}});
  };
  const Expr unrounded = dividend - divisor + 1;
  if (unrounded.terms().size() < dividend.terms().size() && proves(facts, atLeast(unrounded, 0)))
    return {ceilingOf(unrounded)};
  return {ceilingOf(dividend + 1) - 1};
}

/// Other ways to say the same, with the atom as a `min`, a `-`, a `%` or an `if`.
std::vector<Expr> Writer::restatements(Expr value, const Atom& atom, Cond facts) {
  const std::optional<Linear> parts = linearIn(value, atom);
  if (atom.kind == Atom::Kind::Variable || (parts && parts->slope.isZero()) || atom.traits.fractional)
    return {};
  const bool isDivision = atom.kind == Atom::Kind::Quotient && isOrdinaryDivision(atom, facts);
  std::vector<Expr> equals;
  if (atom.kind == Atom::Kind::Max && atom.operands.size() == 2)
    equals = restateMax(atom.operands[0], atom.operands[1], facts);
  if (isDivision) equals = restateDivision(atom, facts);
  std::vector<Expr> others;
  if (isDivision && parts) others = restateByRemainder(atom, parts->slope, value, facts);
  if (atom.isIndicator() && parts) others = restateIndicator(atom, parts->slope, facts);
  for (Expr& product : others) product += parts->intercept;
  for (const Expr same : equals) others.push_back(replaceFactor(value, atom, same));
  return others;
}

std::vector<Expr> Writer::restateMax(Expr a, Expr b, Cond facts) {
  return {b + standIn(writeTruncated(a - b, facts)), a + standIn(writeTruncated(b - a, facts)),
          a + b - standIn(smallerOf(write(a, facts), write(b, facts)))};
}

std::vector<Expr> Writer::restateDivision(const Atom& division, Cond facts) {
  const Expr dividend = division.operands[0];
  const Expr divisor = division.operands[1];
  std::vector<Expr> equals;
  if (const auto others = byOtherResidues(division)) equals.push_back(*others);
  if (!divisor.isConstant()) return restateAsCeiling(division, facts);
  Expr rounded;
  for (const Term& term : withoutConstant(dividend).terms())
    rounded += Expr(Term{term.monomial, ceilingOf(term.coefficient / divisor.constantTerm())});
  for (const Expr part : {divisor, divisor * rounded}) {
    const Expr lower = part == divisor ? dividend - part : part - dividend + divisor - 1;
    // A truncated dividend is harmless where the true one is not negative.
    if (!proves(facts, atLeast(lower, 0))) continue;
    const Expr written = standIn({Op::Divide, {write(lower, facts), write(divisor, facts)}});
    equals.push_back(part == divisor ? written + 1 : rounded - written);
  }
  return equals;
}

/// Formulas equal to `slope` times the quotient.
std::vector<Expr> Writer::restateByRemainder(const Atom& division, Expr slope, Expr context, Cond facts) {
  std::vector<Expr> products;
  for (const auto& [whole, modulus] : readingsOf(division, context)) {
    const Division share = divide(slope, modulus);
    if (!share.remainder.isZero()) continue;
    products.push_back(share.quotient *
                       (whole - standIn({Op::Remainder, {write(whole, facts), write(modulus, facts)}})));
  }
  return products;
}

/// Formulas equal to `slope` times the indicator.
std::vector<Expr> Writer::restateIndicator(const Atom& atom, Expr slope, Cond facts) {
  std::vector<Expr> products;
  const Cond condition = atom.condition;
  const auto guarded = [&](Cond guard, Expr value) {
    return standIn({Op::If, {write(guard, facts), write(value, facts && guard), Formula::number(0)}});
  };
  if (isIntegerValued(slope) && proves(facts && condition, atLeast(slope, 0)))
    products.push_back(guarded(condition, slope));
  if (isIntegerValued(slope) && proves(facts && !condition, atMost(slope, 0)))
    products.push_back(slope + guarded(!condition, -slope));

  const Expr subject = condition.subject();
  const auto isMentioned = [&](Symbol truth) { return subject.mentions(truth); };
  // A product works out both factors, and rounding a real may fault where the condition fails.
  const bool mayFault = std::ranges::any_of(atomsOf(slope), [](const Atom* part) {
    return part->isCallOf(Builtin::Floor) || part->isCallOf(Builtin::Ceil);
  });
  if (condition.kind() == Cond::Kind::NonNegative && !subject.traits().fractional && !mayFault &&
      std::none_of(truths_.begin(), truths_.end(), isMentioned))
    products.push_back(slope * standIn(smallerOf(writeTruncated(subject + 1, facts), Formula::number(1))));
  return products;
}

}  // namespace pqm::algebra
