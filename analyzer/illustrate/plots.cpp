#include <algorithm>
#include <map>
#include <set>

#include "analyzer/analysis/runs.hpp"
#include "analyzer/illustrate/illustrator.hpp"

namespace pqm::illustrate {
namespace {

using algebra::Point;
using algebra::Symbol;

constexpr int kSizeOfHeldParameters = 4;
constexpr std::size_t kFewestSizes = 13;
constexpr std::size_t kMostSizes = 32;
/// How many values in a row may be outside the domain before the search for sizes ends.
constexpr int kWidestGap = 256;
constexpr std::size_t kMostPlotsOfALimitedCost = 3;
constexpr std::uint64_t kFuelForALimit = 100'000;
constexpr Fuel kFuelForAPlottedRun{300'000};
constexpr Fuel kFuelForAllPlots{8'000'000};
constexpr algebra::Work kWorkForAPlot{5'000'000};

bool varies(const Plot& plot) {
  return std::any_of(plot.curves.begin(), plot.curves.end(), [](const Curve& curve) {
    std::set<std::optional<mpz_class>> values(curve.values.begin(), curve.values.end());
    values.erase(std::nullopt);
    return values.size() > 1;
  });
}

class Plotter {
 public:
  Plotter(const Model& model, const Region& region) : model_(model), region_(region) {
    for (const Symbol variable : model.variables()) {
      if (model.isSize(variable)) naturals_.push_back(variable);
    }
  }

  /// One along each parameter that matters, or one in all if there is no limit.
  std::vector<Plot> plot(const InferredBound& bound, const std::vector<const Limit*>& limits) {
    const auto broken = std::find_if(limits.begin(), limits.end(),
                                     [](const Limit* limit) { return limit->witness.has_value(); });
    const std::optional<Point> centre =
        broken != limits.end() ? model_.pointAt((*broken)->witness->parameters) : usualPoint();
    if (!centre || (naturals_.empty() && limits.empty())) return {};
    std::vector<std::optional<Symbol>> axes;
    for (const Symbol variable : naturals_) {
      if (axes.size() < (limits.empty() ? 1 : kMostPlotsOfALimitedCost) &&
          varies(curvesOf(bound, limits, {*centre, variable})))
        axes.emplace_back(variable);
    }
    if (axes.empty()) axes.push_back(naturals_.empty() ? std::nullopt : std::optional(naturals_.front()));
    std::vector<Plot> plots;
    for (const std::optional<Symbol> axis : axes) {
      const Sweep sweep{*centre, axis};
      addMeasurements(plots.emplace_back(curvesOf(bound, limits, sweep)), limits, sweep);
    }
    return plots;
  }

 private:
  /// The points that differ from `centre` along one axis.
  struct Sweep {
    Point centre;
    std::optional<Symbol> axis;

    mpz_class sizeAt(const Point& point) const { return axis ? point.at(*axis) : mpz_class(); }
    Point at(const mpz_class& size) const {
      Point point = centre;
      if (axis) point[*axis] = size;
      return point;
    }
  };

  const std::optional<Point>& usualPoint() {
    if (!usualPoint_) usualPoint_ = pointNear(kSizeOfHeldParameters, model_, region_.fixed);
    return usualPoint_;
  }

  std::optional<mpz_class> firstSizeFrom(mpz_class size, const Sweep& sweep) const {
    for (int gap = 0; gap < kWidestGap; ++gap, ++size) {
      if (evaluate(model_.domain(), sweep.at(size)) != false) return size;
    }
    return std::nullopt;
  }

  /// From the least size to a little past the centre's.
  std::vector<mpz_class> sizesOf(const Sweep& sweep) const {
    const mpz_class centre = sweep.sizeAt(sweep.centre);
    if (!sweep.axis) return {centre};
    std::set<mpz_class> sizes{centre};
    const mpz_class end = centre + centre / 4;
    const mpz_class stride = end / kMostSizes + 1;
    std::optional<mpz_class> size = firstSizeFrom(0, sweep).value_or(centre);
    for (; size && (*size <= end || sizes.size() < kFewestSizes); size = firstSizeFrom(*size + stride, sweep))
      sizes.insert(*size);
    return {sizes.begin(), sizes.end()};
  }

  std::optional<mpz_class> limitAt(const core::Budget& budget, const Point& point) const {
    RunInputs inputs = model_.inputsAt(point);
    inputs.fuel = kFuelForALimit;
    if (budget.when && evaluateQuery(*budget.when, inputs).value_or(0) == 0) return std::nullopt;
    return evaluateQuery(budget.limit, inputs);
  }

  Plot curvesOf(const InferredBound& bound, const std::vector<const Limit*>& limits,
                const Sweep& sweep) const {
    Plot plot{bound.quantity, sweep.axis ? nameOf(*sweep.axis) : "", model_.valuesAt(sweep.centre),
              sizesOf(sweep)};
    std::erase_if(plot.held, [&](const ParameterValue& held) { return held.name == plot.parameter; });
    const auto addCurve = [&](Role role, const std::string& formula, const auto& valueOf) {
      Curve& curve = plot.curves.emplace_back(Curve{role, formula});
      for (const mpz_class& size : plot.sizes) curve.values.push_back(valueOf(sweep.at(size)));
    };
    if (bound.formula)
      addCurve(Role::Bound, bound.bound.formula,
               [&](const Point& point) { return valueAt(*bound.formula, point); });
    for (const Limit* limit : limits) {
      const core::Budget& budget = limit->budget;
      addCurve(limit->role, budget.limit.text + (budget.when ? " when " + budget.when->text : ""),
               [&](const Point& point) { return limitAt(budget, point); });
    }
    return plot;
  }

  void addMeasurements(Plot& plot, const std::vector<const Limit*>& limits, const Sweep& sweep) {
    for (const mpz_class& size : plot.sizes) {
      for (const Measurements& costs : costsAt(sweep.at(size))) {
        const Measured run{size, costs.of(plot.quantity)};
        if (std::find(plot.runs.begin(), plot.runs.end(), run) == plot.runs.end()) plot.runs.push_back(run);
      }
    }
    for (const Limit* limit : limits) {
      if (!limit->witness) continue;
      const Point point = model_.pointAt(limit->witness->parameters);
      const mpz_class size = sweep.sizeAt(point);
      if (point == sweep.at(size) && plot.sizes.front() <= size && size <= plot.sizes.back())
        plot.witnesses.push_back({size, *limit->witness->value});
    }
  }

  const std::vector<Measurements>& costsAt(const Point& point) {
    if (measured_.contains(point)) return measured_.at(point);
    std::vector<Measurements>& costs = measured_[point];
    runs_.at(point, Runs::Breadth::Few, [&](const RunResult& run) {
      if (run.ending == RunResult::Ending::Finished) costs.push_back(run.costs);
      return true;
    });
    return costs;
  }

  const Model& model_;
  const Region& region_;
  std::vector<Symbol> naturals_;
  std::optional<Point> usualPoint_;
  Runs runs_{model_, kFuelForAPlottedRun, kFuelForAllPlots};
  std::map<Point, std::vector<Measurements>> measured_;
};

std::vector<const Limit*> limitsOn(const InferredBound& bound, const std::vector<Limit>& all) {
  std::vector<const Limit*> own;
  for (const Limit& limit : all) {
    if (limit.budget.quantity == bound.quantity) own.push_back(&limit);
  }
  return own;
}

/// Of a cost with no limit. `width` mostly repeats `qubits`.
bool isWorthPlotting(const InferredBound& bound, const std::vector<InferredBound>& all) {
  const auto isRepeatedBy = [&](const InferredBound& other) {
    return other.quantity == core::Quantity(Metric::Qubits) && other.bound.formula == bound.bound.formula;
  };
  if (std::holds_alternative<GateName>(bound.quantity) || bound.bound.formula == "0") return false;
  return bound.quantity != core::Quantity(Metric::Width) ||
         std::none_of(all.begin(), all.end(), isRepeatedBy);
}

}  // namespace

std::vector<Plot> plotsOf(const Model& model, const Region& region, const std::vector<InferredBound>& bounds,
                          const std::vector<Limit>& limits) {
  Plotter plotter(model, region);
  std::vector<Plot> plots;
  const auto add = [&](const InferredBound& bound) {
    const std::vector<Plot> made = algebra::attempt(
        kWorkForAPlot, [&] { return plotter.plot(bound, limitsOn(bound, limits)); },
        [] { return std::vector<Plot>(); });
    plots.insert(plots.end(), made.begin(), made.end());
  };
  for (const InferredBound& bound : bounds) {
    if (!limitsOn(bound, limits).empty()) add(bound);
  }
  for (const InferredBound& bound : bounds) {
    if (limitsOn(bound, limits).empty() && isWorthPlotting(bound, bounds)) add(bound);
  }
  return plots;
}

}  // namespace pqm::illustrate
