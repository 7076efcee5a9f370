#include <limits>
#include <sstream>

#include "analyzer/export/export.hpp"
#include "analyzer/illustrate/illustrator.hpp"

namespace pqm::illustrate {
namespace {

constexpr int kLargestSizeDrawn = 4;
constexpr int kMostGatesAtAGlance = 80;
constexpr int kMostWiresAtAGlance = 14;
constexpr std::uint64_t kFuelForAnInstance = 300'000;

struct Trial {
  algebra::Point point;
  RunInputs inputs;
  RunResult result;

  bool isTakenInAtAGlance() const {
    return result.costs.of(Metric::Gates) <= kMostGatesAtAGlance &&
           result.costs.of(Metric::Width) <= kMostWiresAtAGlance;
  }
};

std::optional<Trial> trialAt(const Model& model, const std::optional<algebra::Point>& point) {
  if (!point) return std::nullopt;
  // A drawing shows such an angle as `?`.
  constexpr double kAnyAngle = std::numeric_limits<double>::quiet_NaN();
  RunInputs inputs = model.inputsAt(*point);
  for (Argument& argument : inputs.parameters) {
    if (std::holds_alternative<double>(argument) && !model.roundsReals()) argument = kAnyAngle;
  }
  if (!model.roundsReals()) inputs.realInList = kAnyAngle;
  inputs.fuel = kFuelForAnInstance;
  RunResult result = runEntry(*model.entry().entry, inputs);
  if (result.ending != RunResult::Ending::Finished) return std::nullopt;
  return Trial{*point, std::move(inputs), std::move(result)};
}

/// The first that is small enough, or else the last that finishes.
std::optional<Trial> chooseTrial(const Model& model, const Region& region) {
  std::optional<Trial> chosen;
  const auto settlesOn = [&](int size, const algebra::Point& fixed) {
    if (std::optional<Trial> trial = trialAt(model, pointNear(size, model, fixed))) chosen = std::move(trial);
    return chosen && chosen->isTakenInAtAGlance();
  };
  if (!region.fixed.empty() && settlesOn(kLargestSizeDrawn, region.fixed)) return chosen;
  for (int size = model.variables().empty() ? 1 : kLargestSizeDrawn; size > 0; --size) {
    if (settlesOn(size, {})) break;
  }
  return chosen;
}

}  // namespace

Instance smallInstanceOf(const Model& model, const Region& region) {
  if (model.hasUnknownCircuit()) return {.whyNone = "the entry takes a circuit that is not known"};
  const std::optional<Trial> trial = chooseTrial(model, region);
  if (!trial) return {.whyNone = "no small run finishes"};
  std::ostringstream drawing;
  try {
    exportCircuit(sourceOf(model.entry(), model.valuesAt(trial->point), trial->inputs, trial->result),
                  ExportFormat::Svg, drawing);
  } catch (const DiagnosticError& error) {
    return {.whyNone = error.what()};
  }
  return {drawing.str()};
}

}  // namespace pqm::illustrate
