#include <algorithm>
#include <tuple>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/format/writer.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/smt.hpp"

namespace pqm::algebra {
namespace {

using Op = Formula::Operator;

constexpr std::size_t kMostTermsFactored = 24;
constexpr int kLargestRootTried = 4;
constexpr int kLargestExponentShift = 8;

Formula times(const std::optional<Formula>& product, const Formula& factor) {
  if (!product) return factor;
  return {Op::Multiply, {*product, factor}};
}

Formula over(const Formula& dividend, const Integer& divisor) {
  return divisor == 1 ? dividend : Formula(Op::Divide, {dividend, Formula::number(divisor)});
}

/// Fastest growing first: powers, then by degree, then in the order of the parameters.
bool leads(const Term& a, const Term& b) {
  const auto rank = [](const Term& term) {
    const auto& factors = term.monomial->factors;
    Rational base;
    std::uint32_t highest = 0;
    for (const Factor& factor : factors) {
      if (factor.atom->isPowerOfConstant()) base += factor.atom->operands[0].constantTerm();
      highest = std::max(highest, factor.power);
    }
    return std::tuple(term.coefficient > 0, base, term.monomial->degree(), highest);
  };
  const auto order = [](const Term& term) {
    return term.monomial->factors.empty() ? NodeId{} : term.monomial->factors[0].atom->id;
  };
  return rank(a) != rank(b) ? rank(a) > rank(b) : order(a) < order(b);
}

/// The factors that every term has.
Expr sharedFactor(Expr value) {
  std::vector<Factor> shared = value.terms()[0].monomial->factors;
  for (const Term& term : value.terms()) {
    for (Factor& factor : shared) factor.power = std::min(factor.power, term.monomial->powerOf(*factor.atom));
  }
  return productOf(std::move(shared));
}

/// Takes factors such as `n + 1` and `2*n - 1` out of `rest`.
std::vector<Expr> takeLinearFactors(Expr& rest) {
  std::vector<Expr> factors;
  for (const Atom* atom : factorsOf(rest)) {
    std::vector<Expr> candidates{2 * Expr(*atom) + 1, 2 * Expr(*atom) - 1};
    for (int root = kLargestRootTried; root >= 1; --root)
      candidates.insert(candidates.begin(), {Expr(*atom) + root, Expr(*atom) - root});
    for (const Expr candidate : atom->kind == Atom::Kind::Variable ? candidates : std::vector<Expr>()) {
      const Expr root(-candidate.constantTerm() / candidate.terms().back().coefficient);
      while (rest.terms().size() > 2 ||
             (rest.terms().size() == 2 && rest.terms().back().monomial->degree() > 1)) {
        if (!replaceFactor(rest, *atom, root).isZero()) break;
        const Division division = divide(rest, candidate);
        if (!division.remainder.isZero()) break;
        factors.push_back(candidate);
        rest = division.quotient;
      }
    }
  }
  return factors;
}

}  // namespace

Formula Writer::writePolynomial(Expr value, Cond facts) {
  spend(value.terms().size() * 4);
  if (value.traits().fractional) return writeWithoutFractions(value, facts);
  if (const std::optional<Formula> single = writeAsPower(value, facts)) return *single;
  Formula best = writeExpanded(value, facts);
  if (!restates_ || value.terms().size() < 2 || value.terms().size() > kMostTermsFactored) return best;
  // A product shows more than its length says: where the cost is 0, and how it grows.
  constexpr int kWorthOfAProduct = 6;
  if (const auto product = writeFactored(value, facts);
      product && product->complexity() <= best.complexity() + kWorthOfAProduct) {
    return *product;
  }
  if (const auto grouped = writeGrouped(value, facts); grouped && isShorter(*grouped, best)) return *grouped;
  return best;
}

/// `2*2^i` as `2^(i + 1)`, and `2^i/2` as `2^(i - 1)` where that exponent is not truncated.
std::optional<Formula> Writer::writeAsPower(Expr value, Cond facts) {
  const Atom* atom = value.terms().size() == 1 ? Expr(Term{value.terms()[0].monomial, 1}).atom() : nullptr;
  if (atom == nullptr || !atom->isPowerOfConstant()) return std::nullopt;
  for (const int shift : {1, -1, -2}) {
    const Expr exponent = atom->operands[1] + shift;
    if (power(atom->operands[0], exponent) != value || !proves(facts, atLeast(exponent, 0))) continue;
    return Formula(Op::Power, {write(atom->operands[0], facts), write(exponent, facts)});
  }
  return std::nullopt;
}

Formula Writer::writeExpanded(Expr value, Cond facts) {
  const Integer denominator = denominatorOf(value);
  return over(writeAfter(std::nullopt, scaled(value, denominator), facts), denominator);
}

/// Everything is added before anything is subtracted, so only the whole is truncated.
Formula Writer::writeAfter(std::optional<Formula> total, Expr rest, Cond facts) {
  std::vector<Term> terms(rest.terms().begin(), rest.terms().end());
  std::stable_sort(terms.begin(), terms.end(), leads);
  for (const Term& term : terms) {
    if (!total && term.coefficient < 0) break;
    const Formula product = writeProduct(abs(term.coefficient.numerator()), *term.monomial, facts);
    total = total ? Formula(term.coefficient > 0 ? Op::Add : Op::Subtract, {*total, product}) : product;
  }
  return total.value_or(Formula::number(0));
}

Formula Writer::writeProduct(const Integer& coefficient, const Monomial& monomial, Cond facts) {
  std::optional<Formula> product;
  if (coefficient != 1 || monomial.factors.empty()) product = Formula::number(coefficient);
  std::vector<Factor> factors = monomial.factors;
  std::stable_partition(factors.begin(), factors.end(), [&](const Factor& factor) {
    return factor.atom->kind == Atom::Kind::Variable && !standIns_.contains(factor.atom->symbol);
  });
  for (auto factor = factors.begin(); factor != factors.end(); ++factor) {
    const Atom& atom = *factor->atom;
    Integer commonBase = atom.isPowerOfConstant() ? atom.operands[0].constantTerm().numerator() : Integer();
    // 3^k*5^k reads better as 15^k.
    const auto joins = [&](const Factor& other) {
      const bool sameExponent =
          commonBase != 0 && other.atom->isPowerOfConstant() && other.atom->operands[1] == atom.operands[1];
      if (sameExponent) commonBase *= other.atom->operands[0].constantTerm().numerator();
      return sameExponent;
    };
    const auto joined = std::remove_if(factor + 1, factors.end(), joins);
    const Formula base =
        joined == factors.end()
            ? writeAtom(atom, facts)
            : Formula(Op::Power, {Formula::number(commonBase), write(atom.operands[1], facts)});
    product = times(product,
                    factor->power == 1 ? base : Formula(Op::Power, {base, Formula::number(factor->power)}));
    factors.erase(joined, factors.end());
  }
  return *product;
}

std::optional<Formula> Writer::writeFactored(Expr value, Cond facts) {
  const Expr shared = sharedFactor(value);
  const Division division = divide(value, shared);
  if (!division.remainder.isZero()) return std::nullopt;
  Expr rest = division.quotient;
  std::vector<Expr> factors = takeLinearFactors(rest);
  if (shared == 1 && factors.empty()) return std::nullopt;
  const Rational content = contentOf(rest.terms());
  rest = scaled(rest, 1 / content);
  if (rest != 1) factors.push_back(rest);

  // A factor that is truncated makes the product 0, which must then be right.
  const auto mayBeNegative = [](Expr factor) { return !factor.isPlainlyNonNegative(); };
  const auto isHarmless = [&](Expr factor) {
    return proves(facts && less(factor, 0), atMost(value, 0)) || proves(facts, atLeast(factor, 0));
  };
  if (std::count_if(factors.begin(), factors.end(), mayBeNegative) > 1 &&
      !std::all_of(factors.begin(), factors.end(), isHarmless)) {
    return std::nullopt;
  }
  std::optional<Formula> product;
  if (shared != 1 || content.numerator() != 1)
    product = writeProduct(content.numerator(), *shared.terms()[0].monomial, facts);
  for (auto factor = factors.begin(); factor != factors.end();) {
    const auto next = std::find_if(factor, factors.end(), [&](Expr other) { return other != *factor; });
    const Formula base = *factor == rest ? write(rest, facts) : writeExpanded(*factor, facts);
    product = times(product,
                    next - factor == 1 ? base : Formula(Op::Power, {base, Formula::number(next - factor)}));
    factor = next;
  }
  return over(*product, content.denominator());
}

/// `r*(4*n + 2) + 2*n + 1`: the terms with one variable, and the rest.
std::optional<Formula> Writer::writeGrouped(Expr value, Cond facts) {
  std::optional<Formula> best;
  for (const Atom* atom : factorsOf(value)) {
    const Expr group = termsWhere(value, [&](const Term& term) { return term.monomial->powerOf(*atom) > 0; });
    if (group.terms().size() < 2 || group == value ||
        factorsOf(group).size() < (group.isPlainlyInteger() ? 2 : 1))
      continue;
    if (!isIntegerValued(group) || !proves(facts, atLeast(group, 0))) continue;
    const Formula first = writePolynomial(group, facts);
    const Expr rest = value - group;
    if (!rest.isPlainlyInteger() && !proves(facts, atLeast(rest, 0))) continue;
    const Formula candidate = rest.isPlainlyInteger()
                                  ? writeAfter(first, rest, facts)
                                  : Formula(Op::Add, {first, writePolynomial(rest, facts)});
    if (!best || isShorter(candidate, *best)) best = candidate;
  }
  return best;
}

/// A power whose exponent may be negative borrows from its coefficient, or else goes under a division.
Formula Writer::writeWithoutFractions(Expr value, Cond facts) {
  const Atom* fraction = nullptr;
  for (const Atom* atom : factorsOf(value)) fraction = atom->traits.fractional ? atom : fraction;
  if (!fraction->isPowerOfConstant())
    return writePolynomial(replaceFactor(value, *fraction, standIn(writeAtom(*fraction, facts))), facts);
  const Expr base = fraction->operands[0];
  const Expr exponent = fraction->operands[1];
  Interval range = rangeOf(facts, exponent);
  if (!range.least && confirms(facts, atLeast(exponent, 0))) range.least = 0;

  if (range.least && *range.least >= -kLargestExponentShift) {
    const Integer shift = std::max<Integer>(-*range.least, 0);
    const Expr whole = standIn({Op::Power, {write(base, facts), write(exponent + Expr(shift), facts)}});
    return writePolynomial(
        replaceFactor(value, *fraction, scaled(whole, raised(base.constantTerm(), -shift))), facts);
  }
  const Expr divisor =
      power(base, termsWhere(-exponent, [](const Term& term) { return term.coefficient > 0; }));
  const Expr dividend = value * divisor;
  if (divisor == 1 || dividend.terms().size() > kMostTermsFactored) throw Unwritable();
  return {Op::Divide, {writePolynomial(dividend, facts), write(divisor, facts)}};
}

}  // namespace pqm::algebra
