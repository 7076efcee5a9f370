#include "analyzer/analysis/inference.hpp"

#include <utility>

#include "constraints/algebra/workspace.hpp"
#include "constraints/format/present.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/series.hpp"

namespace pqm {

using namespace algebra;

namespace {

/// A longer `sum([...])` tells a reader less than a closed upper bound does.
constexpr std::size_t kLongestOpenForm = 100;
constexpr Work kWorkForOneBound{20'000'000};
Writer writerFor(const Model& model, std::set<std::string> names) {
  std::set<Symbol> truths;
  for (const Symbol variable : model.variables()) {
    if (model.isTruth(variable)) truths.insert(variable);
  }
  for (const core::Parameter& parameter : model.entry().entry->parameters) names.insert(parameter.name);
  return {std::move(truths), std::move(names)};
}

InferredBound withKind(Bound::Kind kind, const std::optional<Formula>& formula,
                       const symbolic::Reason& reason) {
  if (!formula) return {{}, {Bound::Kind::None, {}, describe(reason)}};
  return {
      {}, {kind, formula->text(), kind == Bound::Kind::Exact ? std::string() : describe(reason)}, formula};
}

}  // namespace

Inference::Inference(const Model& model, Point fixed, std::set<std::string> taken)
    : model_(model),
      fixed_(std::move(fixed)),
      facts_(model.parameterDomain()),
      writer_(writerFor(model, std::move(taken))) {}

InferredBound Inference::boundOf(const core::Quantity& quantity) {
  InferredBound result = withKind(Bound::Kind::None, std::nullopt, model_.obstacle());
  if (model_.hasCosts()) result = boundOn(model_.costOf(quantity), model_.groundsOf(quantity));
  if (const symbolic::Reason* slack = model_.slackIn(quantity);
      slack != nullptr && result.formula && result.bound.formula != "0") {
    result.bound.kind = Bound::Kind::Upper;
    result.bound.reason = describe(*slack);
  }
  result.quantity = quantity;
  return result;
}

InferredBound Inference::boundOn(Expr cost, const Grounds& grounds) {
  if (!known_.contains(cost.id())) {
    const auto nothing = [&] { return withKind(Bound::Kind::None, std::nullopt, model_.reasonFor(cost)); };
    known_[cost.id()] = attempt(
        kWorkForOneBound, [&] { return bestBoundOn(cost); }, nothing);
  }
  InferredBound result = known_.at(cost.id());
  result.grounds += grounds;
  result.bound.isCertified = result.formula && result.grounds.isCertified;
  return result;
}

InferredBound Inference::bestBoundOn(Expr cost) {
  const auto bound = [&](Without without) -> InferredBound {
    auto [most, grounds] = withGrounds([&] { return upperBound(cost, facts_, without); });
    if (!most) return withKind(Bound::Kind::None, std::nullopt, model_.reasonFor(cost));
    bool isExact = *most == cost;
    if (!isExact) {
      const auto least = withGrounds([&] { return lowerBound(cost, facts_, without); });
      isExact = proves(facts_, atMost(*most, least.value.value_or(Expr())));
      if (isExact) grounds += least.grounds;
    }
    InferredBound found = withKind(isExact ? Bound::Kind::Exact : Bound::Kind::Upper,
                                   present(*most, facts_, writer_), model_.reasonFor(cost));
    found.grounds = std::move(grounds);
    return found;
  };
  InferredBound best = bound(Without::Unknowns);
  if (cost.traits().binderDepth == 0 || (best.formula && best.bound.formula.find('[') == std::string::npos))
    return best;
  const bool allFixed = fixed_.size() == model_.variables().size();
  const bool isUseful = best.bound.kind == Bound::Kind::Exact &&
                        best.bound.formula.size() <= kLongestOpenForm &&
                        (!allFixed || valueAt(*best.formula, fixed_));
  if (isUseful) return best;
  InferredBound closed = bound(Without::UnknownsAndBinders);
  return closed.formula ? closed : best;
}

GateList Inference::gates() const {
  if (!model_.hasCosts()) return gatesInText(*model_.entry().entry->call);
  std::set<GateName> names;
  for (const auto& entry : model_.outcome()->effect.counts) {
    if (const auto* gate = std::get_if<GateName>(&entry.first)) names.insert(*gate);
  }
  return {names};
}

std::optional<mpz_class> valueAt(const Formula& formula, const Point& point) {
  std::map<std::string, Integer> values;
  for (const auto& [variable, value] : point) values[nameOf(variable)] = value;
  return formula.evaluate(std::move(values));
}

}  // namespace pqm
