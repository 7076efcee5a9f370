#include "analyzer/analysis/only_run.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/analysis/runs.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

namespace {

constexpr Fuel kFuelForTheOnlyRun{10'000'000};
constexpr std::size_t kMostRowsInterpreted = 500;

}  // namespace

std::optional<Measurements> measureIfFlat(const core::EntryPlan& plan) {
  const auto isAngle = [](const core::Parameter& parameter) {
    return parameter.kind == core::DatumKind::Real;
  };
  if (!std::all_of(plan.parameters.begin(), plan.parameters.end(), isAngle)) return std::nullopt;
  std::size_t rows = 0;
  for (const core::Term* term : core::termsReachableFrom(*plan.call)) {
    if (const auto* batch = std::get_if<core::term::Batch>(&term->node)) rows += batch->rows->size();
  }
  if (rows <= kMostRowsInterpreted) return std::nullopt;
  RunResult run = runEntry(plan, {.parameters = std::vector<Argument>(plan.parameters.size(), 0.0)});
  const bool isOnlyRun =
      run.ending == RunResult::Ending::Finished && run.outcomes.empty() && run.data.empty();
  return isOnlyRun ? std::optional(std::move(run.costs)) : std::nullopt;
}

const Measurements* OnlyRun::costs() {
  if (const std::optional<algebra::Point> point = std::exchange(point_, std::nullopt))
    run_ = Runs(model_, kFuelForTheOnlyRun, kFuelForTheOnlyRun).onlyRunAt(*point);
  return run_ ? &run_->costs : nullptr;
}

}  // namespace pqm
