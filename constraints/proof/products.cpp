#include "constraints/proof/products.hpp"

#include "constraints/algebra/inspect.hpp"

namespace pqm::algebra {

std::vector<Split> splitsOf(const Monomial& product) {
  // Each split brings in its rest, which is split in turn.
  constexpr std::size_t kMostFactorsSplitEveryWay = 3;
  std::vector<Split> splits;
  for (const Factor& factor : product.factors) {
    splits.push_back({Expr(*factor.atom), withoutFactor(product, *factor.atom)});
    if (product.degree() == 2 || product.factors.size() > kMostFactorsSplitEveryWay) break;
  }
  return splits;
}

std::vector<Law> tangentsAt(const Split& split, const Rational& factor, const Rational& rest) {
  const Expr a = split.factor - Expr(factor);
  const Expr b = split.rest - Expr(rest);
  std::vector<Law> laws;
  for (const Expr first : {a, -a}) {
    for (const Expr second : {b, -b})
      laws.push_back({atLeast(first, 0) && atLeast(second, 0), atLeast(first * second, 0)});
  }
  return laws;
}

std::vector<Law> multiplesOf(Cond comparison, Expr factor) {
  const Expr subject = comparison.subject();
  const Expr gap = subject.isPlainlyInteger() ? 1 : 0;
  std::vector<Law> laws;
  for (const Expr excess : {subject, subject - gap, -subject, -subject - gap})
    laws.push_back({atLeast(excess, 0), atLeast(excess * factor, 0)});
  return laws;
}

}  // namespace pqm::algebra
