#include "analyzer/analysis/only_run.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/analysis/runs.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

namespace {

constexpr Fuel kFuelForTheOnlyRun{10'000'000};
/// For a count or a peak that no formula gives. A depth alone is not worth the wait.
constexpr Fuel kFuelForALongRun{200'000'000};
constexpr std::size_t kMostRowsInterpreted = 500;

/// A run that reads an outcome is one of several, however long it takes to make.
bool mayLift(const core::EntryPlan& plan) {
  return std::ranges::any_of(core::termsReachableFrom(*plan.call), [](const core::Term* term) {
    const auto* primitive = std::get_if<core::term::Primitive>(&term->node);
    return primitive != nullptr && primitive->operation == core::Operation::Dynlift;
  });
}

}  // namespace

std::optional<Measurements> measureIfFlat(const core::EntryPlan& plan,
                                          const std::vector<core::Quantity>& wanted) {
  const auto isAngle = [](const core::Parameter& parameter) {
    return parameter.kind == core::DatumKind::Real;
  };
  if (!std::all_of(plan.parameters.begin(), plan.parameters.end(), isAngle)) return std::nullopt;
  std::size_t rows = 0;
  for (const core::Term* term : core::termsReachableFrom(*plan.call)) {
    if (const auto* batch = std::get_if<core::term::Batch>(&term->node)) rows += batch->rows->size();
  }
  if (rows <= kMostRowsInterpreted || (!plan.parameters.empty() && core::roundsReals(plan)))
    return std::nullopt;
  RunResult run = runEntry(plan, {.parameters = std::vector<Argument>(plan.parameters.size(), 0.0),
                                  .extraDepths = extraDepthsAmong(wanted)});
  const bool isOnlyRun =
      run.ending == RunResult::Ending::Finished && run.outcomes.empty() && run.data.empty();
  return isOnlyRun ? std::optional(std::move(run.costs)) : std::nullopt;
}

const Measurements* OnlyRun::costs() {
  if (!std::exchange(hasTriedRun_, true) && isOnePoint_)
    run_ = Runs(model_, kFuelForTheOnlyRun, kFuelForTheOnlyRun).onlyRunAt(fixed_);
  return run_ ? &run_->costs : nullptr;
}

Model* OnlyRun::modelAtItsSize() {
  const bool isWanted = !std::exchange(hasTriedModel_, true) && isOnePoint_ && !model_.hasUnknownCircuit() &&
                        costs() == nullptr;
  if (isWanted)
    atItsSize_.emplace(model_.entry(), model_.valuesAt(fixed_), Model::Constants::All,
                       model_.roundsReals() ? Model::Queries::OfReals : Model::Queries::OfNaturals,
                       model_.wanted());
  return atItsSize_ && atItsSize_->hasCosts() && atItsSize_->variables().empty() ? &*atItsSize_ : nullptr;
}

std::optional<Bound> OnlyRun::exactly(const core::Quantity& quantity) {
  constexpr algebra::Work kWorkForAValue{5'000'000};
  if (const Measurements* measured = costs()) return Bound::exactly(measured->of(quantity));
  if (core::isDepth(quantity)) return std::nullopt;
  if (!std::exchange(hasTriedLongRun_, true) && isOnePoint_ && !mayLift(*model_.entry().entry))
    run_ = Runs(model_, kFuelForALongRun, kFuelForALongRun).onlyRunAt(fixed_);
  if (run_) return Bound::exactly(run_->costs.of(quantity));
  const Model* model = modelAtItsSize();
  if (model == nullptr) return std::nullopt;
  const std::optional<algebra::Rational> value =
      algebra::attempt(kWorkForAValue, [&] { return algebra::evaluate(model->costOf(quantity), {}); });
  if (!value) return std::nullopt;
  Bound bound = Bound::exactly(value->numerator());
  bound.isCertified = model->groundsOf(quantity).isCertified;
  return bound;
}

}  // namespace pqm
