#include "analyzer/explain/samples.hpp"

#include <algorithm>
#include <array>

#include "analyzer/analysis/runs.hpp"
#include "constraints/proof/search.hpp"

namespace pqm::explain {
namespace {

using algebra::Point;

constexpr std::array kTypicalSizes{8, 4, 2};
constexpr Fuel kFuelForASample{3'000'000};
constexpr Fuel kFuelForAllOutcomes{6'000'000};
constexpr algebra::Work kWorkForAPoint{2'000'000};
constexpr std::size_t kSmallPointsSampled = 3;

void addOnce(std::vector<Point>& points, Point point) {
  if (std::find(points.begin(), points.end(), point) == points.end()) points.push_back(std::move(point));
}

/// Each parameter in turn is made at least `size`, where the condition allows that.
std::optional<Point> pointAbove(const Model& model, algebra::Cond condition, int size) {
  std::optional<Point> point;
  const auto search = [&] {
    for (const algebra::Symbol variable : model.variables()) {
      const algebra::Cond larger = condition && algebra::atLeast(algebra::Expr(variable), size);
      algebra::Search found = algebra::smallestPoint(larger, model.variables());
      if (found.outcome != algebra::Search::Outcome::Found) continue;
      condition = larger;
      point = std::move(found.point);
    }
  };
  algebra::attempt(kWorkForAPoint, search, [] {});
  if (point)
    std::erase_if(*point, [&](const auto& entry) {
      return std::count(model.variables().begin(), model.variables().end(), entry.first) == 0;
    });
  return point;
}

/// Points at which no parameter that may change is above a typical size, if the condition has any.
std::vector<Point> pointsNear(const Model& model, const Region& region, const Point& ceiling) {
  std::vector<Point> points;
  for (const int size : kTypicalSizes) {
    Point point = region.fixed;
    for (const algebra::Symbol variable : model.variables()) {
      const mpz_class usual = model.isTruth(variable) ? 1 : size;
      const auto most = ceiling.find(variable);
      point.emplace(variable, most != ceiling.end() ? std::min(most->second, usual) : usual);
    }
    if (algebra::evaluate(region.condition, point) != false) addOnce(points, std::move(point));
  }
  if (!points.empty()) return points;
  if (std::optional<Point> point = pointAbove(model, region.condition, kTypicalSizes[1]))
    points.push_back(std::move(*point));
  return points;
}

}  // namespace

RunInputs Sample::inputs(const Model& model, std::uint64_t fuel) const {
  RunInputs inputs = model.inputsAt(point);
  inputs.outcomes = witness.outcomes;
  inputs.data = witness.data;
  inputs.fuel = fuel;
  return inputs;
}

Sample sampleOf(const Model& model, const Witness& witness) {
  return {model.pointAt(witness.parameters), witness};
}

Sample sampleAt(const Model& model, const Point& point) {
  Sample sample{point, {.parameters = model.valuesAt(point)}};
  std::pair<mpz_class, mpz_class> most{-1, 0};
  Runs runs(model, kFuelForASample, kFuelForAllOutcomes);
  runs.at(point, Runs::Breadth::Few, [&](const RunResult& run) {
    const std::pair cost{run.costs.of(Metric::Qubits), run.costs.of(Metric::Gates)};
    if (run.ending != RunResult::Ending::Finished || cost <= most) return true;
    most = cost;
    sample.witness = witnessOf(model, point, run);
    return true;
  });
  return sample;
}

std::optional<Sample> typicalSample(const Model& model, const Region& region) {
  std::vector<Point> points = pointsNear(model, region, {});
  std::optional<Sample> first;
  const auto findFinished = [&](const std::vector<Point>& candidates) -> std::optional<Sample> {
    for (const Point& point : candidates) {
      Sample sample = sampleAt(model, point);
      if (sample.witness.replayed) return sample;
      if (!first) first = std::move(sample);
    }
    return std::nullopt;
  };
  if (std::optional<Sample> sample = findFinished(points)) return sample;
  // What is fixed may be too large to run, whatever the rest is.
  if (first && !region.fixed.empty()) return first;
  std::optional<Sample> sample = findFinished(region.smallPoints(model, kSmallPointsSampled));
  return sample ? sample : first;
}

std::vector<Point> smallerPoints(const Model& model, const Point& point) {
  const Region domain{model.domain()};
  std::vector<Point> points = pointsNear(model, domain, point);
  for (Point& small : domain.smallPoints(model, kSmallPointsSampled)) addOnce(points, std::move(small));
  std::erase(points, point);
  return points;
}

}  // namespace pqm::explain
