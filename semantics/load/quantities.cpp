#include "semantics/load/quantities.hpp"

#include "semantics/languages/pqm/names/foreign_names.hpp"

namespace pqm::load {

using syntax::Identifier;

namespace {

/// A generated file may declare thousands, and each new one would be compared with all the others.
constexpr std::size_t kMostGatesSuggested = 100;

/// Whether the gate is one of them, or a controlled form of one.
bool isAmong(const GateName& gate, const std::set<GateName>& names) {
  // Names are ordered by their base and then by their controls, so this is the one with the fewest.
  const auto found = names.lower_bound(gate.uncontrolled());
  return found != names.end() && *found <= gate;
}

}  // namespace

std::optional<GateName> countedGateNamed(const Identifier& name, const Workspace& workspace) {
  const GateName named(name.text);
  if (named.isPredefined() || isAmong(named, workspace.declaredGates)) return named;
  if (isAmong(named, workspace.compositeGates)) {
    fail(Code::Name, name.span,
         ticked(name.text) + " is counted as the gates that it lists, and never under its own name",
         "name those gates; or, to count its uses too, list its own name in its `costs`");
  }
  for (const GateInfo& gate : predefinedGates()) {
    if (gate.spelling != name.text) continue;
    if (gate.countedAs && gate.countedAs->spelling() == name.text) return gate.countedAs;
    if (gate.countedAs) {
      fail(Code::Name, name.span, ticked(name.text) + " is counted as " + ticked(gate.countedAs->spelling()));
    }
    fail(Code::Name, name.span, ticked(name.text) + " only begins or ends a wire, and is not counted");
  }
  return std::nullopt;
}

bool hasTooManyGatesToSuggest(const Workspace& workspace) {
  return workspace.declaredGates.size() > kMostGatesSuggested;
}

std::string adviceOnMisspelling(std::string_view name, std::vector<std::string> known,
                                const Workspace& workspace) {
  if (std::string advice = adviceOnLookalike(name); !advice.empty()) return advice;
  if (const std::string_view advice = names::adviceOnForeignGate(name); !advice.empty())
    return std::string(advice);
  for (const GateInfo& gate : predefinedGates()) {
    if (gate.countedAs) known.push_back(gate.countedAs->spelling());
  }
  if (!hasTooManyGatesToSuggest(workspace)) {
    for (const GateName& gate : workspace.declaredGates) known.push_back(gate.spelling());
  }
  return suggestion(name, known);
}

core::Quantity quantityNamed(const Identifier& name, const Module& module, const Workspace& workspace) {
  if (const core::CustomMetric* custom = module.metrics.use(name)) return custom;
  // A program's own gate may be older than a metric of its name.
  if (const std::optional<Metric> metric = metricNamed(name.text);
      metric && !(isOnRequest(*metric) && workspace.declaredGates.contains(GateName(name.text))))
    return *metric;
  if (const std::optional<GateName> gate = countedGateNamed(name, workspace)) return *gate;

  std::vector<std::string> metrics;
  for (const Metric metric : kAllMetrics) metrics.emplace_back(nameOf(metric));
  module.metrics.appendNames(metrics);
  std::string advice = adviceOnMisspelling(name.text, metrics, workspace);
  if (advice.empty()) {
    for (const std::string& metric : metrics) advice += (advice.empty() ? "the metrics are " : ", ") + metric;
  }
  fail(Code::Name, name.span, "unknown metric or gate " + ticked(name.text), advice);
}

}  // namespace pqm::load
