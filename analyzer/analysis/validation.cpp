#include "analyzer/analysis/validation.hpp"

#include <map>

#include <fmt/format.h>

#include "analyzer/analysis/runs.hpp"
#include "analyzer/analysis/validation_sizes.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

using namespace algebra;

namespace {

constexpr std::uint64_t kFuelForASmallRun = 200'000;
/// A long program has no short run.
constexpr std::uint64_t kFuelForATerm = 8;
constexpr Work kWorkForOneValue{2'000'000};

/// What the analysis says of one quantity at one size.
struct Prediction {
  const core::Quantity& quantity;
  Bound::Kind kind;
  std::string formula;
  mpz_class value;
};

std::vector<Prediction> predictionsAt(const Point& point, const Model& model,
                                      const std::vector<InferredBound>& bounds) {
  std::vector<Prediction> predictions;
  for (const InferredBound& inferred : bounds) {
    const auto& [quantity, bound, formula, grounds, unwritten] = inferred;
    if (const std::optional<mpz_class> value = formula ? valueAt(*formula, point) : std::nullopt)
      predictions.push_back({quantity, bound.kind, bound.formula, *value});
    // Budgets are decided on the cost itself, which may be exact where it is too long to print.
    if (bound.kind == Bound::Kind::Exact || !model.hasCosts() || model.slackIn(quantity) != nullptr) continue;
    const Expr cost = model.costOf(inferred.quantity);
    if (cost.traits().hasUnknown) continue;
    if (const std::optional<Rational> value =
            attempt(kWorkForOneValue, [&] { return evaluate(cost, point); }))
      predictions.push_back({quantity, Bound::Kind::Exact, "behind the printed one", value->numerator()});
  }
  return predictions;
}

/// The ways in which a run that finished contradicts the analysis.
std::vector<std::string> contradictionsOf(const Measurements& costs,
                                          const std::vector<Prediction>& predictions, const Model& model,
                                          const GateList& gates) {
  std::vector<std::string> found;
  for (const auto& [quantity, kind, formula, claimed] : predictions) {
    const mpz_class measured = costs.of(quantity);
    if (claimed == measured || (claimed > measured && kind == Bound::Kind::Upper)) continue;
    found.push_back(fmt::format("a run has {} = {}, against the {} bound {} = {}", core::nameOf(quantity),
                                measured.get_str(), nameOf(kind), formula, claimed.get_str()));
  }
  for (const auto& entry : costs.gates) {
    const bool isLeftOut = gates.isComplete && !gates.names.contains(entry.first);
    if (isLeftOut || (model.hasCosts() && model.costOf(entry.first).isZero()))
      found.push_back("a run has the gate " + entry.first.spelling() + ", which was not counted");
  }
  return found;
}

/// The model remembers them.
ValidationResult makeRuns(const Model& model, const ValidationSizes& sizes) {
  ValidationResult result;
  const auto count = [&](const RunResult& run) {
    if (run.ending != RunResult::Ending::Finished) return true;
    ++result.validation.runs;
    result.reusesQubits = result.reusesQubits || run.costs.reusesQubits;
    return true;
  };
  const std::uint64_t fuel =
      kFuelForASmallRun + kFuelForATerm * core::termsReachableFrom(*model.entry().entry->call).size();
  Runs first(model, Fuel{fuel}, Fuel{3 * fuel});
  for (const Point& point : sizes.first) first.at(point, Runs::Breadth::Few, count);
  Runs further(model, Fuel{fuel}, Fuel{4 * fuel});
  for (const Point& point : sizes.further) {
    if (further.hasFuel() && further.seemsShort(point)) further.at(point, Runs::Breadth::Few, count);
  }
  return result;
}

}  // namespace

ValidationResult validate(const Model& model, const std::vector<InferredBound>& bounds, const GateList& gates,
                          const Region& region, Verdict safety) {
  ValidationResult result = makeRuns(model, validationSizes(model, bounds, region));
  std::map<Point, std::vector<Prediction>> predictions;
  for (const auto& [point, run] : model.runs()) {
    std::vector<std::string> contradictions;
    if (run.ending == RunResult::Ending::Faulted && safety == Verdict::Proved && region.admits(point))
      contradictions.push_back("safety was proved, and a run faults: " + run.problem->message);
    if (run.ending == RunResult::Ending::Finished) {
      if (!predictions.contains(point)) predictions.emplace(point, predictionsAt(point, model, bounds));
      contradictions = contradictionsOf(run.costs, predictions.at(point), model, gates);
    }
    result.validation.violations += contradictions.size();
    if (contradictions.empty() || !result.findings.empty()) continue;
    result.findings.push_back({{.code = Code::Internal,
                                .span = model.entry().span,
                                .message = "the analysis is wrong: " + contradictions.front(),
                                .help = "this is a bug in pqm-analyze; do not rely on this report"},
                               witnessOf(model, point, run)});
  }
  return result;
}

}  // namespace pqm
