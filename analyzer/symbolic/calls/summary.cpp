#include "analyzer/symbolic/calls/summary.hpp"

#include <algorithm>

#include "analyzer/symbolic/instance.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::symbolic {
namespace {

void fillAll(Instance& instance, const std::vector<Template::Filling>& fillings) {
  for (const Template::Filling& filling : fillings) instance.fill(filling, filling.formula.value_or(Expr()));
}

}  // namespace

bool Summary::Gaps::areFewerThan(const Gaps& other) const {
  if (unbounded > other.unbounded || inexact > other.inexact || (hasObligations && !other.hasObligations))
    return false;
  return unbounded < other.unbounded || inexact < other.inexact || unclosed < other.unclosed ||
         hasObligations != other.hasObligations;
}

bool Summary::appliesTo(const Value& input, Path& path) const {
  if (!inputs.describes(input, path.facts())) return false;
  if (premise.isTrue()) return true;
  Instance instance(path);
  fillAll(instance, inputs.match(input, path.facts()));
  return algebra::proves(path.facts(), instance.of(premise));
}

bool Summary::hasConstantMeasure(const Value& input, Cond facts) const {
  const std::vector<Template::Filling> fillings = inputs.match(input, facts);
  return std::any_of(fillings.begin(), fillings.end(), [&](const Template::Filling& filling) {
    return filling.formula && filling.formula->isConstant() && !isFixed(filling.hole);
  });
}

bool Summary::isFixed(const Template::Hole& hole) const { return algebra::contains(fixedHoles, hole.symbol); }

Outcome Summary::at(const Value& input, Path& path) const {
  std::vector<Template::Filling> fillings = inputs.match(input, path.facts());
  Instance instance(path);
  fillAll(instance, fillings);
  instance.renameUnknownsFrom(firstSymbol);
  Outcome result = instance.of(outcome, path.facts());
  if (innerObligations.empty() && innerCalls.empty()) return result;

  Instance anyDepth(path);
  std::erase_if(fillings, [&](const Template::Filling& filling) { return !isFixed(filling.hole); });
  fillAll(anyDepth, fillings);
  const Outcome inner =
      anyDepth.of(Outcome{.obligations = innerObligations, .calls = innerCalls}, path.facts());
  result.obligations.insert(result.obligations.end(), inner.obligations.begin(), inner.obligations.end());
  result.calls = inner.calls;
  return result;
}

}  // namespace pqm::symbolic
