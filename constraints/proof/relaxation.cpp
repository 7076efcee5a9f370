#include "constraints/proof/relaxation.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/proof/laws.hpp"

namespace pqm::algebra {
namespace {

constexpr std::size_t kMostProductsInARound = 32;
constexpr std::size_t kMostPowers = 8;
/// 2^gap must fit a row.
constexpr int kWidestGap = 40;

/// The factor that turns `part` into `whole`, if it is a proper one.
std::optional<Expr> cofactor(const Monomial& whole, const Monomial& part) {
  if (part.factors.empty() || part.degree() >= whole.degree()) return std::nullopt;
  const auto fits = [&](const Factor& factor) { return whole.powerOf(*factor.atom) >= factor.power; };
  if (!std::all_of(part.factors.begin(), part.factors.end(), fits)) return std::nullopt;
  std::vector<Factor> factors = whole.factors;
  for (Factor& factor : factors) factor.power -= part.powerOf(*factor.atom);
  return productOf(std::move(factors));
}

}  // namespace

Relaxation::Relaxation(const std::vector<Cond>& conditions) {
  for (const Cond condition : conditions) add(condition);
  given_ = nonNegative_.size();
  Theory theory = theoryOf(conditions);
  atoms_ = std::move(theory.atoms);
  for (const Law& law : theory.laws) {
    if (law.premise.isTrue()) {
      add(law.conclusion);
    } else {
      pending_.push_back(law);
    }
  }
}

void Relaxation::add(Cond condition) {
  for (const Cond conjunct : conjunctsOf(condition)) {
    system_.add(conjunct);
    const auto remember = [&](Expr value) {
      if (!contains(nonNegative_, value)) nonNegative_.push_back(value);
    };
    if (!conjunct.subject().isZero()) remember(conjunct.subject());
    if (conjunct.kind() == Cond::Kind::Zero) remember(-conjunct.subject());
    if (conjunct.kind() == Cond::Kind::Not && conjunct.parts()[0].kind() == Cond::Kind::NonNegative) {
      remember(-conjunct.parts()[0].subject());
    }
  }
}

void Relaxation::addPowerGaps(Expr base, Expr first, Expr second) {
  const Interval gap = system_.rangeOf(first - second);
  const auto addGap = [&](Expr higher, Expr lower, const Integer& least) {
    if (least >= -kWidestGap)
      add(powerGap(base, higher, lower, std::min(least, Integer(kWidestGap))).conclusion);
  };
  if (gap.least) addGap(first, second, *gap.least);
  if (gap.most) addGap(second, first, -*gap.most);
}

/// If a < B and b divides B, then the whole block of b that a is in lies below B.
void Relaxation::addBlockBounds(const Atom& division) {
  const Expr dividend = division.operands[0];
  const Expr divisor = division.operands[1];
  for (const Expr known : std::vector(nonNegative_)) {
    const Expr bound = known + dividend + 1;
    if (bound.terms().size() > known.terms().size() || bound.traits().sharesSymbolWith(dividend.traits()))
      continue;
    const Division blocks = divide(bound, divisor);
    if (!blocks.remainder.isZero() || blocks.quotient.isZero()) continue;
    Cond premise = atLeast(dividend, 0) && atLeast(divisor, 1);
    for (const Term& term : blocks.quotient.terms()) premise = premise && wholeness(term);
    if (system_.entails(premise))
      add(atMost((Expr(division) + 1) * divisor, bound) && less(Expr(division), blocks.quotient));
  }
}

/// A positive multiple of a stride, such as 2^k - j*2^i for i <= k, is at least that stride.
void Relaxation::addStrideBounds(Expr known) {
  if (known.constantTerm() >= 0) return;
  const Expr positive = withoutConstant(known);
  // An even number that is at least an odd one exceeds it.
  if (known.traits().depth > 1 && known.constantTerm().numerator() % 2 != 0) {
    Cond isEven;
    for (const Term& half : scaled(positive, ratio(1, 2)).terms()) isEven = isEven && wholeness(half);
    if (!isEven.isFalse() && system_.entails(isEven)) add(atLeast(known, 1));
  }
  for (const Term& term : positive.terms()) {
    for (const Factor& factor : term.monomial->factors) {
      if (term.monomial->degree() < 2 || !factor.atom->isPowerOfConstant()) continue;
      const Expr inverse = power(factor.atom->operands[0], -factor.atom->operands[1]);
      Cond isMultiple;
      for (const Term& share : scaled(positive * inverse, 1 / term.coefficient).terms())
        isMultiple = isMultiple && wholeness(share);
      if (system_.entails(isMultiple))
        add(atLeast(positive, scaled(Expr(*factor.atom), abs(term.coefficient))));
    }
  }
}

bool Relaxation::addConditionalLaws() {
  const std::size_t before = nonNegative_.size();
  for (std::size_t at = 0; at < given_; ++at) addStrideBounds(nonNegative_[at]);
  std::vector<const Atom*> powers;

  for (const Atom* atom : atoms_) {
    const bool hasBlocks = atom->kind == Atom::Kind::Quotient && !atom->operands[0].isConstant() &&
                           !atom->operands[1].isConstant();
    if (hasBlocks) addBlockBounds(*atom);
    if (!atom->isPowerOfConstant() || powers.size() == kMostPowers) continue;
    addPowerGaps(atom->operands[0], atom->operands[1], {});
    for (const Atom* other : powers) {
      if (other->operands[0] == atom->operands[0])
        addPowerGaps(atom->operands[0], atom->operands[1], other->operands[1]);
    }
    powers.push_back(atom);
  }
  for (const Law& law : std::exchange(pending_, {})) {
    if (system_.entails(law.premise)) {
      add(law.conclusion);
    } else {
      pending_.push_back(law);
    }
  }
  return nonNegative_.size() > before;
}

bool Relaxation::addProducts() {
  std::vector<Expr> products;
  const auto propose = [&](Expr product) {
    if (products.size() < kMostProductsInARound && !contains(products, product)) {
      products.push_back(product);
    }
  };
  const auto cancel = [&](const Term& target) {
    for (const Factor& factor : target.monomial->factors) {
      // For an integer x, x*x >= x.
      if (factor.power < 2 || factor.atom->traits.fractional || target.coefficient > 0) continue;
      propose(withoutFactor(*target.monomial, *factor.atom) * (Expr(*factor.atom) - 1));
    }
    for (const Expr known : nonNegative_) {
      for (const Term& term : known.terms()) {
        if (sgn(term.coefficient) == sgn(target.coefficient) || products.size() == kMostProductsInARound)
          continue;
        if (const auto factor = cofactor(*target.monomial, *term.monomial)) propose(known * *factor);
      }
    }
  };
  for (; multiplied_ < nonNegative_.size(); ++multiplied_) {
    for (const Term& target : nonNegative_[multiplied_].terms()) {
      if (target.monomial->degree() >= 2) cancel(target);
    }
  }
  const std::size_t before = nonNegative_.size();
  for (const Expr product : products) add(atLeast(product, 0));
  return nonNegative_.size() > before;
}

bool Relaxation::isLinear() const {
  const auto isLinearAtom = [](const Atom* atom) { return atom->kind == Atom::Kind::Variable; };
  const auto hasProduct = [](Expr value) {
    return std::any_of(value.terms().begin(), value.terms().end(),
                       [](const Term& term) { return term.monomial->degree() > 1; });
  };
  return std::all_of(atoms_.begin(), atoms_.end(), isLinearAtom) &&
         std::none_of(nonNegative_.begin(), nonNegative_.end(), hasProduct);
}

}  // namespace pqm::algebra
