#include "analyzer/analysis/runs.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace pqm {
namespace {

using Filler = RunInputs::Filler;

/// Even a run of no steps takes time to set up.
constexpr std::uint64_t kOverheadOfARun = 200;
/// A run on endless ones may not end, so it gets little more than the run on zeros took.
constexpr std::uint64_t kFuelForOtherOutcomes = 20'000;
constexpr unsigned kOutcomesTriedInFull = 5;
constexpr std::size_t kLongestStreak = 4096;
constexpr std::uint64_t kRandomRuns = 8;
constexpr algebra::Work kWorkForAnEstimate{30'000};

bool isAlone(const RunResult& run) { return run.outcomes.empty() && run.data.empty(); }

/// Other outcomes and data than all 0, simplest first.
std::vector<RunInputs> variationsOf(const RunInputs& plain, const RunResult& first, Runs::Breadth breadth) {
  std::vector<RunInputs> all;
  const auto add = [&](std::vector<bool> outcomes, Filler filler) -> RunInputs& {
    RunInputs& inputs = all.emplace_back(plain);
    inputs.outcomes = std::move(outcomes);
    inputs.filler = filler;
    inputs.seed = all.size();
    return inputs;
  };
  const bool isWide = breadth == Runs::Breadth::Many;
  for (unsigned bits = 1; isWide && !first.outcomes.empty() && bits < 1U << kOutcomesTriedInFull; ++bits) {
    std::vector<bool> outcomes;
    for (unsigned rest = bits; rest > 0; rest /= 2) outcomes.push_back(rest % 2 == 1);
    add(std::move(outcomes), Filler::Zeros);
  }
  add({}, Filler::Ones);
  for (std::uint64_t count = 0; count < (isWide ? kRandomRuns : 1); ++count) add({}, Filler::Random);
  for (std::size_t streak = kOutcomesTriedInFull + 1;
       isWide && !first.outcomes.empty() && streak <= kLongestStreak; streak += 1 + streak / 8) {
    add(std::vector<bool>(streak, true), Filler::Zeros);
    add(std::vector<bool>(streak, false), Filler::Ones);
  }
  for (const int datum : isWide && !first.data.empty() ? std::vector{8, 100, 10'000} : std::vector<int>()) {
    add({}, Filler::Zeros).data.assign(first.data.size(), datum);
  }
  return all;
}

}  // namespace

Runs::Runs(const Model& model, Fuel each, Fuel total)
    : model_(model), each_(static_cast<std::uint64_t>(each)), left_(static_cast<std::uint64_t>(total)) {}

bool Runs::isTooLong(const algebra::Point& point) const {
  if (!model_.hasCosts()) return false;
  const std::optional<algebra::Rational> steps = algebra::evaluate(model_.costOf(Metric::Steps), point);
  // A run that faults may stop long before its formula says.
  return steps && *steps > std::min(each_, left_) && model_.isSafeAt(point);
}

bool Runs::seemsShort(const algebra::Point& point) const {
  const auto fits = [&](Metric metric) {
    const algebra::Expr cost = model_.costOf(metric);
    return cost.traits().hasUnknown ||
           algebra::evaluate(cost, point).value_or(each_ + 1) <= std::min(each_, left_);
  };
  return !model_.hasCosts() ||
         algebra::attempt(kWorkForAnEstimate, [&] { return fits(Metric::Width) && fits(Metric::Steps); });
}

RunResult Runs::run(const algebra::Point& point, RunInputs inputs, std::uint64_t fuel) {
  inputs.fuel = std::min({fuel, each_, left_});
  RunResult result = runEntry(*model_.entry().entry, inputs);
  const bool stopped = result.ending == RunResult::Ending::Stopped;
  left_ -= std::min(left_, kOverheadOfARun + (stopped ? inputs.fuel : result.costs[Metric::Steps].get_ui()));
  if (!stopped) model_.remember({point, result});
  return result;
}

bool Runs::at(const algebra::Point& point, Breadth breadth, const Visitor& visit) {
  if (!hasFuel() || isTooLong(point)) return true;
  const RunInputs plain = model_.inputsAt(point);
  const RunResult first =
      run(point, plain,
          model_.hasCosts() && !model_.costOf(Metric::Steps).traits().hasUnknown ? each_ : each_ / 8);
  if (!visit(first)) return false;
  if (isAlone(first)) return true;
  const std::uint64_t usual =
      first.ending == RunResult::Ending::Finished ? first.costs.of(Metric::Steps).get_ui() : 0;
  std::size_t longest = first.outcomes.size();
  for (RunInputs& inputs : variationsOf(plain, first, breadth)) {
    // Outcomes past those that any run has used change nothing.
    if (!hasFuel() || inputs.outcomes.size() > 2 * longest + kOutcomesTriedInFull) continue;
    const std::uint64_t fuel = 16 * usual * (1 + inputs.outcomes.size() + inputs.data.size()) +
                               kFuelForOtherOutcomes * (inputs.data.empty() ? 1 : 100);
    const RunResult other = run(point, std::move(inputs), fuel);
    if (other.ending == RunResult::Ending::Finished) longest = std::max(longest, other.outcomes.size());
    if (!visit(other)) return false;
  }
  return true;
}

std::optional<RunResult> Runs::onlyRunAt(const algebra::Point& point) {
  if (model_.hasUnknownCircuit() || !hasFuel() || isTooLong(point)) return std::nullopt;
  RunResult result = run(point, model_.inputsAt(point), each_);
  return result.ending == RunResult::Ending::Finished && isAlone(result) ? std::optional(std::move(result))
                                                                         : std::nullopt;
}

Witness witnessOf(const Model& model, const algebra::Point& point, const RunResult& run) {
  return {.parameters = model.valuesAt(point), .outcomes = run.outcomes, .data = run.data, .replayed = true};
}

}  // namespace pqm
