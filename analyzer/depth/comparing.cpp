#include "analyzer/depth/comparing.hpp"

#include <algorithm>
#include <array>

#include "constraints/algebra/evaluate.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForAValue{20'000};
constexpr int kValueOfAnUnknown = 29;
constexpr int kLargestRareSize = 8;
/// For a symbol at an even place and at an odd one, so that neither of two sizes is always the larger.
constexpr std::array<std::array<int, 2>, 2> kLargeSizes{{{48, 20}, {21, 47}}};

std::optional<Integer> anyUnknown(Symbol /*function*/, const std::vector<Rational>& /*arguments*/) {
  return kValueOfAnUnknown;
}

/// Each symbol, oldest first, is as large as the facts about it and the older ones allow.
Point largePoint(Traits subject, Cond facts, const std::array<int, 2>& sizes) {
  subject.absorb(facts.traits());
  const std::vector<Cond> conjuncts = conjunctsOf(facts);
  Point point;
  for (const Symbol symbol : subject.symbols) {
    const auto isBroken = [&](Cond fact) {
      return !fact.traits().hasUnknown && !fact.traits().symbols.empty() &&
             fact.traits().symbols.back() == symbol && evaluate(fact, point) == false;
    };
    const int size = sizes[point.size() % 2];
    for (const int value : {size, size + 1, size / 2, size / 4, 2 * size, 3, 2, 1, 0, size}) {
      point[symbol] = value;
      if (std::ranges::none_of(conjuncts, isBroken)) break;
    }
  }
  return point;
}

std::optional<Rational> valueAtLargePoint(Expr value, Cond facts, const std::array<int, 2>& sizes) {
  if (value.isConstant()) return value.constantTerm();
  return attempt(kWorkForAValue,
                 [&] { return evaluate(value, largePoint(value.traits(), facts, sizes), anyUnknown); });
}

}  // namespace

Expr larger(Expr one, Expr other, Cond facts) {
  if ((one - other).isPlainlyNonNegative()) return one;
  return (other - one).isPlainlyNonNegative() ? other : simplify(max(one, other), facts);
}

Expr smaller(Expr one, Expr other, Cond facts) { return one + other - larger(one, other, facts); }

std::partial_ordering seemingOrder(Expr one, Expr other, Cond facts) {
  bool isBelow = false;
  bool isAbove = false;
  for (const std::array<int, 2>& sizes : kLargeSizes) {
    const std::optional<Rational> excess = valueAtLargePoint(one - other, facts, sizes);
    if (!excess) return std::partial_ordering::unordered;
    isBelow = isBelow || *excess < 0;
    isAbove = isAbove || *excess > 0;
  }
  return isBelow && isAbove ? std::partial_ordering::unordered
                            : static_cast<int>(isAbove) <=> static_cast<int>(isBelow);
}

double seemingSize(Expr value, Cond facts) {
  return valueAtLargePoint(value, facts, kLargeSizes[0]).value_or(0).approximately();
}

bool isIntricate(Cond condition) {
  constexpr std::ptrdiff_t kMostCases = 5;
  return std::ranges::count_if(atomsOf(condition), [](const Atom* atom) { return hasCases(*atom); }) >
         kMostCases;
}

bool isOnAnOutcome(Cond condition) {
  // An entry of a table is an unknown too, but one that has no ceiling.
  return condition.traits().hasUnknown &&
         (condition.traits().binderDepth > 0 || std::ranges::any_of(atomsOf(condition), &Atom::bounded));
}

Cond rareAmong(Cond condition, Cond facts) {
  std::vector<Cond> rare = conjunctsOf(condition);
  std::erase_if(rare, [&](Cond conjunct) {
    return conjunct.traits().hasUnknown || conjunct.traits().symbols.size() != 1 ||
           conjunct.traits().depth > 2 ||
           !proves(facts && conjunct, atMost(Expr(conjunct.traits().symbols[0]), kLargestRareSize));
  });
  return all(std::move(rare));
}

std::size_t termsWithin(Expr value) {
  std::size_t terms = value.terms().size();
  for (const Atom* atom : atomsOf(value)) {
    for (const Expr operand : atom->operands) terms += operand.isConstant() ? 0 : operand.terms().size();
  }
  return terms;
}

}  // namespace pqm::depth
