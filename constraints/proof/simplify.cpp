#include "constraints/proof/simplify.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/store.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra {
namespace {

using enum Atom::Kind;

Expr simplifyMax(const Atom& atom, Cond facts) {
  std::vector<Expr> kept;
  for (const Expr operand : atom.operands) {
    const Expr candidate = simplify(operand, facts);
    if (std::any_of(kept.begin(), kept.end(),
                    [&](Expr other) { return proves(facts, atLeast(other, candidate)); }))
      continue;
    std::erase_if(kept, [&](Expr other) { return proves(facts, atLeast(candidate, other)); });
    kept.push_back(candidate);
  }
  return max(std::move(kept));
}

bool isWhole(const Term& term, Cond facts) {
  const Cond condition = wholeness(term);
  return !condition.isFalse() && proves(facts, condition);
}

Expr simplifyDivisionByConstant(Expr dividend, const Integer& divisor, Cond facts) {
  const Expr share = scaled(dividend, ratio(1, divisor));
  if (isIntegerValued(share)) return share;
  const Expr whole = termsWhere(share, [&](const Term& term) { return isWhole(term, facts); });
  const Expr rounded = floorDivide(share - whole, 1);
  const Expr rest = scaled(share - whole, divisor);
  if (rounded.isConstant() || !rest.isPlainlyInteger()) return whole + rounded;
  const Interval range = rangeOf(facts, rounded);
  return whole + (range.least && range.least == range.most ? Expr(*range.least) : rounded);
}

Expr simplifyQuotient(const Atom& atom, Cond facts) {
  const Expr dividend = simplify(atom.operands[0], facts);
  const Expr divisor = simplify(atom.operands[1], facts);
  const bool isOrdinary = atom.operands[0].isPlainlyNonNegative() || proves(facts, atLeast(dividend, 0));
  if (!isOrdinary || !proves(facts, atLeast(divisor, 1))) return quotient(dividend, divisor);
  // Facts that contradict each other prove even that 0 is positive.
  if (divisor.integer().value_or(0) >= 1)
    return simplifyDivisionByConstant(dividend, *divisor.integer(), facts);
  if (divisor.isConstant()) return quotient(dividend, divisor);

  // a/(c*b) is (a/b)/c, and a/b may come out even where a/(c*b) does not.
  if (const Rational content = contentOf(divisor.terms()); content > 1 && content.isInteger()) {
    const Expr part = scaled(divisor, 1 / content);
    const Expr inner = proves(facts, atLeast(part, 1)) ? simplify(quotient(dividend, part), facts)
                                                       : quotient(dividend, divisor);
    if (inner.traits().depth < atom.traits.depth && !inner.traits().fractional) {
      const auto dividesByPart = [&](const Atom* other) {
        return other->kind == Quotient && !other->operands[1].isConstant();
      };
      const std::vector<const Atom*> factors = factorsOf(inner);
      if (std::none_of(factors.begin(), factors.end(), dividesByPart))
        return simplify(floorDivide(inner, content.numerator()), facts);
    }
  }

  // dividend = whole * divisor + rest, so the quotient is whole + floor(rest / divisor).
  const Expr whole =
      termsWhere(divide(dividend, divisor).quotient, [&](const Term& term) { return isWhole(term, facts); });
  const Expr rest = dividend - whole * divisor;
  if (proves(facts, atLeast(rest, 0))) {
    if (proves(facts, !atLeast(rest, divisor))) return whole;
    if (proves(facts, atLeast(rest, divisor) && !atLeast(rest, 2 * divisor))) return whole + 1;
    return whole + quotient(rest, divisor);
  }
  if (proves(facts, !atLeast(rest, 0) && atLeast(rest + divisor, 0))) return whole - 1;
  return quotient(dividend, divisor);
}

/// The logarithms that an operand's shape suggests: of c * 2^e + ..., and of x / 2^e.
std::vector<Expr> likelyLogarithms(Expr operand) {
  std::vector<Expr> guesses;
  for (const Term& term : operand.terms()) {
    if (term.monomial->degree() != 1 || term.coefficient < 0) continue;
    const Atom& atom = *term.monomial->factors[0].atom;
    if (!atom.isPowerOfConstant() || atom.operands[0] != 2) continue;
    const Integer shift = log2Of(term.coefficient.numerator()) - log2Of(term.coefficient.denominator());
    guesses.push_back(atom.operands[1] + Expr(shift));
    guesses.push_back(guesses.back() - 1);
  }
  return guesses;
}

Expr simplifyLogarithm(const Atom& atom, Cond facts) {
  const Expr operand = simplify(atom.operands[0], facts);
  for (const Expr guess : likelyLogarithms(operand)) {
    if (proves(facts, atLeast(guess, 0) && atLeast(operand, power(2, guess)) &&
                          !atLeast(operand, power(2, guess + 1)))) {
      return guess;
    }
  }
  // The last digit has no say: log2(2*(x/2) + 1) is log2(x).
  if (const Atom* half = scaled(operand - 1, ratio(1, 2)).atom();
      half != nullptr && half->kind == Quotient && half->operands[1] == 2)
    return log2(half->operands[0]);
  // log2(x / 2^e) is log2(x) - e, once the quotient is positive.
  if (const Atom* division = operand.atom(); division != nullptr && division->kind == Quotient) {
    const Expr divisor = division->operands[1];
    const Expr halvings = simplify(log2(divisor), facts);
    if (power(2, halvings) == divisor && proves(facts, atLeast(operand, 1) && atLeast(halvings, 0))) {
      return simplify(log2(division->operands[0]), facts) - halvings;
    }
  }
  return proves(facts, atMost(operand, 1)) ? Expr() : log2(operand);
}

Expr simplifyAtom(const Atom& atom, Cond facts) {
  switch (atom.kind) {
    case Variable: return Expr(atom);
    case Max: return simplifyMax(atom, facts);
    case Quotient: return simplifyQuotient(atom, facts);
    case Log2: return simplifyLogarithm(atom, facts);
    case Call: {
      std::vector<Expr> operands = atom.operands;
      for (Expr& operand : operands) operand = simplify(operand, facts);
      return call(atom.builtin, std::move(operands));
    }
    case Choice: {
      const Cond condition = simplify(atom.condition, facts);
      if (condition.isTrue() || condition.isFalse())
        return simplify(atom.operands[condition.isTrue() ? 0 : 1], facts);
      return choose(condition, simplify(atom.operands[0], facts && condition),
                    simplify(atom.operands[1], facts && !condition));
    }
    case Power: {
      if (!atom.isPowerOfConstant()) return Expr(atom);
      return power(atom.operands[0], simplify(atom.operands[1], facts));
    }
    // The arguments of these stay as they are, so that equal ones stay the same atom and cancel.
    case Unknown: return Expr(atom);
    case Sum:
    case Maximum: return proves(facts, atMost(atom.operands[0], 0)) ? Expr() : Expr(atom);
  }
  return Expr(atom);
}

/// Each factor is simplified on the assumption that the indicators before it are 1.
Expr simplifyProduct(const Monomial& monomial, Cond facts) {
  Expr product = 1;
  for (const bool indicators : {true, false}) {
    for (const Factor& factor : monomial.factors) {
      if (factor.atom->isIndicator() != indicators || product.isZero()) continue;
      const Expr value = simplify(Expr(*factor.atom), facts);
      if (indicators) {
        // x is 0 unless x >= 1.
        const auto guards = [&](const Factor& other) {
          return !other.atom->isIndicator() && !other.atom->traits.fractional &&
                 factor.atom->condition == atLeast(Expr(*other.atom), 1);
        };
        if (std::any_of(monomial.factors.begin(), monomial.factors.end(), guards)) continue;
        if (!value.isConstant()) facts = facts && factor.atom->condition;
      }
      product = product * multipliedOut(value, factor.power);
    }
  }
  return product;
}

/// b + [c]*d is b + d if d is 0 wherever c fails, and b if d is 0 wherever c holds.
Expr withoutIdleIndicators(Expr value, Cond facts) {
  for (const Atom* atom : factorsOf(value)) {
    if (!atom->isIndicator()) continue;
    const std::optional<Linear> parts = linearIn(value, *atom);
    if (!parts || parts->slope.isConstant()) continue;
    const Cond vanishes = equal(parts->slope, 0);
    if (proves(facts && !atom->condition, vanishes)) {
      value = parts->intercept + parts->slope;
    } else if (proves(facts && atom->condition, vanishes)) {
      value = parts->intercept;
    }
  }
  return value;
}

/// A comparison of two multiples of powers of 2, as one of their exponents.
Cond onExponents(Cond comparison) {
  Expr subject = comparison.subject();
  const bool isEquation = comparison.kind() == Cond::Kind::Zero;
  const bool isStrict = !isEquation && subject.terms().size() == 3 && subject.constantTerm() == -1 &&
                        subject.isPlainlyInteger();
  if (isStrict) subject += 1;
  if (subject.terms().size() != 2) return comparison;
  Term larger = subject.terms()[0];
  Term smaller = subject.terms()[1];
  if (larger.coefficient < 0) std::swap(larger, smaller);
  const std::optional<Expr> high = exponentOf(Expr(Term{larger.monomial, 1}));
  const std::optional<Expr> low = exponentOf(Expr(Term{smaller.monomial, 1}));
  if (!high || !low || larger.coefficient < 0 || smaller.coefficient > 0) return comparison;
  const Rational needed = -smaller.coefficient / larger.coefficient;
  Integer gap = log2Of(needed.numerator()) - log2Of(needed.denominator()) - 1;
  while (raised(2, gap) < needed || (isStrict && raised(2, gap) == needed)) ++gap;
  if (!isEquation) return atLeast(*high - *low, Expr(gap));
  return raised(2, gap) == needed ? equal(*high - *low, Expr(gap)) : truth(false);
}

}  // namespace

std::optional<Expr> asBit(const Atom& test, Cond facts) {
  const Expr subject = test.condition.subject();
  if (!test.isIndicator() || subject.traits().depth < 2 || !subject.isPlainlyInteger()) return std::nullopt;
  for (const Expr bit : {subject + 1, 1 - subject}) {
    if (proves(facts, equal(bit, Expr(test)))) return bit;
  }
  return std::nullopt;
}

Expr simplify(Expr value, Cond facts) {
  if (value.traits().depth <= 1) return value;
  facts = factsAbout(facts, value.traits());
  const std::uint64_t key = keyOf(value.id(), facts.id());
  if (const auto known = store().simplified.find(key); known != store().simplified.end())
    return known->second;
  Expr result;
  if (const Atom* atom = value.atom()) {
    result = simplifyAtom(*atom, facts);
  } else {
    std::vector<Term> terms;
    for (const Term& term : value.terms()) {
      const Expr product = term.monomial->traits.depth <= 1 ? Expr(Term{term.monomial, 1})
                                                            : simplifyProduct(*term.monomial, facts);
      for (const Term& part : product.terms())
        terms.push_back({part.monomial, part.coefficient * term.coefficient});
    }
    result = withoutIdleIndicators(Expr::fromTerms(std::move(terms)), facts);
  }
  store().simplified.emplace(key, result);
  return result;
}

bool isInteger(Expr value, Cond facts) {
  return isIntegerValued(termsWhere(value, [&](const Term& term) { return !isWhole(term, facts); }));
}

Cond simplify(Cond condition, Cond facts) {
  if (const std::optional<bool> known = decide(facts, condition)) return truth(*known);
  switch (condition.kind()) {
    case Cond::Kind::NonNegative:
    case Cond::Kind::Zero: {
      const Expr subject = simplify(condition.subject(), facts);
      if (subject == condition.subject()) return onExponents(condition);
      const Cond simpler = condition.kind() == Cond::Kind::Zero ? equal(subject, 0) : atLeast(subject, 0);
      const std::optional<bool> known = decide(facts, simpler);
      return known ? truth(*known) : onExponents(simpler);
    }
    case Cond::Kind::Not: return !simplify(condition.parts()[0], facts);
    default: {
      Cond kept;
      for (const Cond part : condition.parts()) kept = kept && simplify(part, facts && kept);
      return kept;
    }
  }
}

}  // namespace pqm::algebra
