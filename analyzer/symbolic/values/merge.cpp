#include "analyzer/symbolic/values/merge.hpp"

#include "analyzer/symbolic/values/overlay.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

class Merge final : public Overlay {
 public:
  Merge(Cond condition, Cond facts) : condition_(condition), facts_(facts) {}

 private:
  Expr formulas(std::optional<Expr> first, std::optional<Expr> second, const Site& site) override {
    if (!first || !second || first == second) return first ? *first : *second;
    if (site.isDepth) return chooseAsAtom(condition_, *first, *second);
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
};

}  // namespace

Value merge(Cond condition, const Value& then, const Value& otherwise, Cond facts) {
  if (condition.isTrue() || identical(then, otherwise)) return then;
  return condition.isFalse() ? otherwise : Merge(condition, facts).overlay(then, otherwise);
}

}  // namespace pqm::symbolic
