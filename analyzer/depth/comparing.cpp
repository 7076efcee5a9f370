#include "analyzer/depth/comparing.hpp"

#include <algorithm>
#include <array>

#include "constraints/algebra/evaluate.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForAValue{20'000};
constexpr int kValueOfAnUnknown = 29;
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

std::size_t termsWithin(Expr value) {
  std::size_t terms = value.terms().size();
  for (const Atom* atom : atomsOf(value)) {
    for (const Expr operand : atom->operands) terms += operand.isConstant() ? 0 : operand.terms().size();
  }
  return terms;
}

}  // namespace pqm::depth
