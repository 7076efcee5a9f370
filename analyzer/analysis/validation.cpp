#include "analyzer/analysis/validation.hpp"

#include <algorithm>
#include <set>

#include "analyzer/analysis/runs.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

using namespace algebra;

namespace {

constexpr std::size_t kSmallestPoints = 4;
constexpr std::size_t kMostThresholds = 4;
constexpr std::uint64_t kFuelForASmallRun = 200'000;
/// A long program has no short run.
constexpr std::uint64_t kFuelForATerm = 8;

/// For each comparison in the costs and each parameter in it, the value at which it changes, the others being
/// as in `base`.
std::vector<Point> thresholdsIn(const Model& model, const std::vector<InferredBound>& bounds,
                                const Point& base) {
  std::set<Point> points;
  for (const InferredBound& bound : model.hasCosts() ? bounds : std::vector<InferredBound>()) {
    for (const Atom* atom : atomsOf(model.costOf(bound.quantity))) {
      for (const Cond comparison :
           hasCases(*atom) ? comparisonsOf(casesOf(*atom).front().condition) : std::vector<Cond>()) {
        for (const Symbol variable : model.variables()) {
          const std::optional<Linear> linear = linearIn(comparison.subject(), variable);
          const std::optional<Rational> slope = linear ? evaluate(linear->slope, base) : std::nullopt;
          const std::optional<Rational> intercept =
              slope && *slope != 0 ? evaluate(linear->intercept, base) : std::nullopt;
          if (!intercept || points.size() == kMostThresholds) continue;
          Point point = base;
          point[variable] = floorOf(-*intercept / *slope);
          if (point[variable] > 1) points.insert(std::move(point));
        }
      }
    }
  }
  return {points.begin(), points.end()};
}

std::vector<Point> pointsFor(const Model& model, const std::vector<InferredBound>& bounds,
                             const Region& region) {
  std::vector<Point> points = Region{model.domain()}.smallPoints(model, kSmallestPoints);
  if (points.empty()) return points;
  const auto add = [&](const Point& point) {
    if (evaluate(model.domain(), point) != false && !contains(points, point)) points.push_back(point);
  };
  // Parameters grow together, and unequally, so that no product is 0 and no two can be mistaken for each
  // other.
  Point base = points.front();
  for (const int step : {1, 1, 1, 2}) {
    const Point before = base;
    for (int pass = 0; pass < 3; ++pass) {
      int rank = 0;
      for (const Symbol variable : model.variables()) {
        Point larger = base;
        larger[variable] = before.at(variable) + step + (step > 1 ? rank++ % 3 : 0);
        if (evaluate(model.domain(), larger) != false) base = std::move(larger);
      }
    }
    add(base);
  }
  for (const Point& threshold : thresholdsIn(model, bounds, base)) {
    for (const int offset : {-1, 0, 1}) {
      Point near = threshold;
      for (auto& [variable, value] : near) value += value != base.at(variable) ? offset : 0;
      add(near);
    }
  }
  if (const std::optional<Point> only = region.onlyPoint(model)) add(*only);
  return points;
}

/// How a run contradicts a bound, if it does.
std::optional<std::string> contradiction(const InferredBound& inferred, const Point& point,
                                         const Measurements& costs) {
  const std::optional<mpz_class> claimed =
      inferred.formula ? valueAt(*inferred.formula, point) : std::nullopt;
  const mpz_class measured = costs.of(inferred.quantity);
  if (!claimed || *claimed == measured || (*claimed > measured && inferred.bound.kind == Bound::Kind::Upper))
    return std::nullopt;
  return "a run has " + core::nameOf(inferred.quantity) + " = " + measured.get_str() + ", against the " +
         std::string(nameOf(inferred.bound.kind)) + " bound " + inferred.bound.formula + " = " +
         claimed->get_str();
}

}  // namespace

ValidationResult validate(const Model& model, const std::vector<InferredBound>& bounds, const GateList& gates,
                          const Region& region, Verdict safety) {
  ValidationResult result;
  const std::uint64_t fuel =
      kFuelForASmallRun + kFuelForATerm * core::termsReachableFrom(*model.entry().entry->call).size();
  Runs runs(model, Fuel{fuel}, Fuel{3 * fuel});
  for (const Point& point : pointsFor(model, bounds, region)) {
    runs.at(point, Runs::Breadth::Few, [&](const RunResult& run) {
      const auto report = [&](const std::string& what) {
        if (result.validation.violations++ > 0) return;
        result.findings.push_back({{.code = Code::Internal,
                                    .span = model.entry().span,
                                    .message = "the analysis is wrong: " + what,
                                    .help = "this is a bug in pqm-analyze; do not rely on this report"},
                                   runs.witnessOf(point, run)});
      };
      if (run.ending == RunResult::Ending::Faulted && safety == Verdict::Proved && region.admits(point)) {
        report("safety was proved, and a run faults: " + run.problem->message);
      }
      if (run.ending != RunResult::Ending::Finished) return true;
      ++result.validation.runs;
      result.reusesQubits = result.reusesQubits || run.costs.reusesQubits;
      for (const InferredBound& bound : bounds) {
        if (const std::optional<std::string> what = contradiction(bound, point, run.costs)) report(*what);
      }
      for (const auto& entry : run.costs.gates) {
        const bool isLeftOut = gates.isComplete && !gates.names.contains(entry.first);
        if (isLeftOut || (model.hasCosts() && model.costOf(entry.first).isZero()))
          report("a run has the gate " + entry.first.spelling() + ", which was not counted");
      }
      return true;
    });
  }
  return result;
}

}  // namespace pqm
