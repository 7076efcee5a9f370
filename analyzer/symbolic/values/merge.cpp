#include "analyzer/symbolic/values/merge.hpp"

#include "analyzer/symbolic/values/overlay.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

class Merge final : public Overlay {
 public:
  Merge(Cond condition, Cond facts, Depths depths) : condition_(condition), facts_(facts), depths_(depths) {}

 private:
  Expr formulas(std::optional<Expr> first, std::optional<Expr> second, const Site& site) override {
    if (!first || !second || first == second) return first ? *first : *second;
    if (site.isDepth)
      return depths_ == Depths::OfDeeperArm ? max(*first, *second)
                                            : chooseAsAtom(condition_, *first, *second);
    return simplify(choose(condition_, *first, *second), facts_);
  }
  Cond conditions(std::optional<Cond> first, std::optional<Cond> second, Site /*site*/) override {
    if (!first || !second || first == second) return first ? *first : *second;
    if (first->isTrue() || second->isTrue())
      return first->isTrue() ? condition_ || *second : !condition_ || *first;
    return (condition_ && *first) || (!condition_ && *second);
  }
  bool skipsSharedParts() const override { return true; }

  Cond condition_;
  Cond facts_;
  Depths depths_;
};

class DepthComparison final : public Overlay {
 public:
  bool agree = true;

 private:
  Expr formulas(std::optional<Expr> first, std::optional<Expr> second, const Site& site) override {
    agree = agree && (!site.isDepth || !first || !second || first == second);
    return {};
  }
  bool skipsSharedParts() const override { return true; }
};

}  // namespace

bool haveSameDepths(const Value& first, const Value& second) {
  DepthComparison comparison;
  comparison.overlay(first, second);
  return comparison.agree;
}

Value merge(Cond condition, const Value& then, const Value& otherwise, Cond facts, Depths depths) {
  if (condition.isTrue() || identical(then, otherwise)) return then;
  return condition.isFalse() ? otherwise : Merge(condition, facts, depths).overlay(then, otherwise);
}

}  // namespace pqm::symbolic
