#include "analyzer/explain/explainer.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "analyzer/explain/breakdown.hpp"
#include "analyzer/explain/peak.hpp"
#include "analyzer/explain/samples.hpp"

namespace pqm::explain {
namespace {

/// As much as the replay of a witness may take.
constexpr std::uint64_t kFuelForAWholeRun = 50'000'000;
/// For a run that may be far longer, in the hope that its peak comes early.
constexpr std::uint64_t kFuelForATry = 3'000'000;

}  // namespace

class Explainer::Work {
 public:
  Work(const Model& model, const Region& region) : model_(model), region_(region) {}

  Explanation explain(std::span<const core::Quantity> quantities, const Witness* witness) {
    const std::optional<Sample> sample =
        witness != nullptr ? sampleOf(model_, *witness) : typicalSample(model_, region_);
    if (!sample) return {.notes = {"no size was found at which to explain the costs"}};
    if (!sites_) sites_.emplace(model_.entry());
    Explanation explanation{.at = sample->witness};
    addBreakdowns(quantities, *sample, explanation);
    addPeaks(quantities, *sample, explanation);
    return explanation;
  }

 private:
  std::optional<mpz_class> exactCostAt(Metric metric, const algebra::Point& point) const {
    const std::optional<algebra::Rational> cost =
        model_.hasCosts() ? algebra::evaluate(model_.costOf(metric), point) : std::nullopt;
    return cost ? std::optional(cost->numerator()) : std::nullopt;
  }

  bool isShortEnough(const Sample& sample) const {
    const std::optional<mpz_class> steps = exactCostAt(Metric::Steps, sample.point);
    return sample.witness.replayed || (steps && *steps <= kFuelForAWholeRun);
  }

  const SiteFormulas& formulas() {
    if (!formulas_) formulas_ = inferSiteCosts(model_, *sites_);
    return *formulas_;
  }

  void addBreakdowns(std::span<const core::Quantity> quantities, const Sample& sample,
                     Explanation& explanation) {
    std::optional<SiteMeasurements> run;
    bool mayRun = isShortEnough(sample);
    const auto measured = [&]() -> const SiteMeasurements* {
      if (std::exchange(mayRun, false))
        run = measureSiteCosts(*model_.entry().entry, sample.inputs(model_, kFuelForAWholeRun), *sites_);
      return run ? &*run : nullptr;
    };
    Breakdowns breakdowns(model_, *sites_, sample.point, std::bind_front(&Work::formulas, this), measured);
    std::vector<core::Quantity> done;
    for (const core::Quantity& quantity : quantities) {
      const std::optional<core::Quantity> sum = sumBehind(quantity);
      if (!sum || std::find(done.begin(), done.end(), *sum) != done.end()) continue;
      std::optional<Breakdown> breakdown = breakdowns.of(done.emplace_back(*sum));
      if (!breakdown) break;
      if (!breakdown->parts.empty()) explanation.breakdowns.push_back(std::move(*breakdown));
    }
    const bool lacksFormulas = formulas_ && !formulas_->counts;
    const bool needsNone = run && run->isOnlyRun && model_.variables().empty();
    if (done.empty() || !lacksFormulas || needsNone) return;
    explanation.notes.push_back(
        (run ? "the breakdown is that of one run: " : "the costs have no breakdown: ") +
        symbolic::describe(formulas_->obstacle));
  }

  std::optional<Peak> peakOf(Metric metric, const Sample& sample) const {
    const RunInputs inputs = sample.inputs(model_, isShortEnough(sample) ? kFuelForAWholeRun : kFuelForATry);
    std::optional<Peak> peak =
        findPeak(model_.entry(), inputs, *sites_, metric, exactCostAt(metric, sample.point));
    if (peak) peak->at = sample.witness;
    return peak;
  }

  std::optional<Peak> peakNear(Metric metric, const Sample& sample) const {
    if (std::optional<Peak> peak = peakOf(metric, sample)) return peak;
    for (const algebra::Point& point : smallerPoints(model_, sample.point)) {
      std::optional<Peak> peak = peakOf(metric, sampleAt(model_, point));
      if (!peak || peak->wires == 0) continue;
      peak->isAtOtherSize = true;
      return peak;
    }
    return std::nullopt;
  }

  void addPeaks(std::span<const core::Quantity> quantities, const Sample& sample,
                Explanation& explanation) const {
    const auto isAsked = [&](Metric metric) {
      return std::find(quantities.begin(), quantities.end(), core::Quantity(metric)) != quantities.end();
    };
    const auto isNone = [&](Metric metric) { return exactCostAt(metric, sample.point) == mpz_class(); };
    for (const Metric metric : {Metric::Qubits, Metric::Bits, Metric::Width}) {
      const bool isRepeat = metric == Metric::Width && isAsked(Metric::Qubits) && isNone(Metric::Bits);
      if (!isAsked(metric) || isNone(metric) || isRepeat) continue;
      std::optional<Peak> peak = peakNear(metric, sample);
      if (!peak) {
        explanation.notes.push_back("no run that was tried shows the peak of `" +
                                    std::string(nameOf(metric)) + "`");
      } else if (peak->wires > 0) {
        explanation.peaks.push_back(std::move(*peak));
      }
    }
  }

  const Model& model_;
  const Region& region_;
  std::optional<Sites> sites_;
  std::optional<SiteFormulas> formulas_;
};

Explainer::Explainer(const Model& model, const Region& region)
    : work_(std::make_unique<Work>(model, region)) {}

Explainer::~Explainer() = default;

Explanation Explainer::explain(std::span<const core::Quantity> quantities) {
  return work_->explain(quantities, nullptr);
}

Explanation Explainer::explain(const core::Quantity& quantity, const Witness& witness) {
  return work_->explain({&quantity, 1}, &witness);
}

}  // namespace pqm::explain
