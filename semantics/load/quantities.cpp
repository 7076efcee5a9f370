#include "semantics/load/quantities.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_map>

#include "semantics/load/definitions.hpp"
#include "semantics/names/dependency_order.hpp"
#include "semantics/names/predefined.hpp"
#include "semantics/source/limits.hpp"

namespace pqm::load {

using syntax::Identifier;

namespace {

/// A generated file may declare thousands, and each new one would be compared with all the others.
constexpr std::size_t kMostGatesSuggested = 100;

bool isKnownGate(const GateName& gate, const Workspace& workspace) {
  if (gate.isPredefined()) return true;
  // Names are ordered by their base and then by their controls, so this is the one with the fewest.
  const auto declared = workspace.declaredGates.lower_bound(gate.uncontrolled());
  return declared != workspace.declaredGates.end() && *declared <= gate;
}

std::vector<std::string> knownGateNames(const Workspace& workspace) {
  std::vector<std::string> known;
  for (const GateInfo& gate : predefinedGates()) {
    if (gate.countedAs) known.push_back(gate.countedAs->spelling());
  }
  if (workspace.declaredGates.size() > kMostGatesSuggested) return known;
  for (const GateName& gate : workspace.declaredGates) known.push_back(gate.spelling());
  return known;
}

std::string adviceOnMisspelling(std::string_view name, const std::vector<std::string>& known) {
  if (std::string advice = adviceOnLookalike(name); !advice.empty()) return advice;
  const std::string_view foreign = names::adviceOnForeignName(name);
  return foreign.starts_with("did you mean") ? std::string(foreign) : suggestion(name, known);
}

/// `Init0` and `IfX` are gates, but no count ever has their names.
void refuseUncounted(const Identifier& name, const Workspace& workspace) {
  for (const GateInfo& gate : predefinedGates()) {
    if (gate.spelling != name.text || isKnownGate(GateName(name.text), workspace)) continue;
    if (gate.countedAs) {
      fail(Code::Name, name.span, ticked(name.text) + " is counted as " + ticked(gate.countedAs->spelling()));
    }
    fail(Code::Name, name.span, ticked(name.text) + " only begins or ends a wire, and is not counted");
  }
}

core::term::StatedCost statedCostNamed(const Identifier& name, Workspace& workspace) {
  if (name.text == "ancillas") return core::term::Ancillas{};
  const std::optional<Metric> metric = metricNamed(name.text);
  if (metric && (*metric == Metric::Depth || *metric == Metric::TDepth)) return *metric;

  refuseUncounted(name, workspace);
  const GateName gate(name.text);
  if (isKnownGate(gate, workspace)) return gate;
  if (metric) {
    fail(Code::Name, name.span, "`costs` cannot state " + ticked(name.text) + ", which follows from the rest",
         "list gates by name, as in `T = 7`, and extra qubits as `ancillas`");
  }
  if (isCapitalised(name.text) && workspace.declaredGates.size() > kMostGatesSuggested)
    return *workspace.declaredGates.insert(gate).first;
  std::vector<std::string> known = knownGateNames(workspace);
  known.insert(known.end(), {"ancillas", "depth", "t_depth"});
  const std::string advice = adviceOnMisspelling(name.text, known);
  if (!isCapitalised(name.text)) {
    fail(Code::Name, name.span, "unknown cost " + ticked(name.text),
         advice.empty() ? "`costs` takes the names of gates, `ancillas`, `depth` and `t_depth`" : advice);
  }
  if (!advice.empty()) {
    workspace.diagnostics.push_back(
        {.code = Code::Name,
         .span = name.span,
         .message = ticked(name.text) + " is not a known gate, so it counts as a new one",
         .help = advice,
         .severity = Severity::Warning});
  }
  workspace.declaredGates.insert(gate);
  return gate;
}

/// Collects the terms of one metric, each name once.
class MetricSum {
 public:
  /// `termsInFile` counts the terms of all a file's metrics.
  MetricSum(core::CustomMetric& metric, std::size_t& termsInFile)
      : metric_(metric), termsInFile_(termsInFile) {}

  void add(const core::CustomMetric::Addend& addend, Span span) {
    if (++termsInFile_ > kMaxMetricTerms) {
      fail(Code::Limit, span,
           "written out, the file's metrics have more than " + std::to_string(kMaxMetricTerms) + " terms");
    }
    const auto [position, isNew] = positions_.emplace(addend.counted, metric_.addends.size());
    if (isNew) metric_.addends.push_back({0, addend.counted});
    mpz_class& weight = metric_.addends[position->second].weight;
    weight += addend.weight;
    if (mpz_sizeinbase(weight.get_mpz_t(), 2) > kMaxWeightBits)
      fail(Code::Limit, span, "the weight of this has more than " + std::to_string(kMaxWeightBits) + " bits");
  }

 private:
  core::CustomMetric& metric_;
  std::size_t& termsInFile_;
  std::map<std::variant<GateName, Metric>, std::size_t> positions_;
};

/// In its own `metric` item, the name of a predefined metric still means that metric.
bool meansShadowedMetric(const syntax::MetricItem& item, const Identifier& name) {
  return name.text == item.name.text && metricNamed(name.text);
}

void addUp(const syntax::MetricItem& item, MetricSum sum, const Module& module, const Workspace& workspace) {
  for (const auto& [digits, name] : item.addends) {
    const mpz_class weight(std::string(digits), 10);
    const core::Quantity quantity =
        meansShadowedMetric(item, name) ? *metricNamed(name.text) : quantityNamed(name, module, workspace);
    if (const auto* gate = std::get_if<GateName>(&quantity)) {
      sum.add({weight, *gate}, name.span);
    } else if (const auto* predefined = std::get_if<Metric>(&quantity)) {
      if (!isCounting(*predefined)) {
        fail(Code::Type, name.span,
             ticked(name.text) + " is not a count of gates, so a `metric` cannot add it up",
             "use gate names, `gates`, `t_count`, `toffoli_count`, `measurements` and `rotations`");
      }
      sum.add({weight, *predefined}, name.span);
    } else {
      for (const auto& inner : std::get<const core::CustomMetric*>(quantity)->addends) {
        sum.add({weight * inner.weight, inner.counted}, name.span);
      }
    }
  }
}

}  // namespace

void resolveCosts(syntax::Def& gate, Workspace& workspace) {
  syntax::expr::Opaque& item = *gate.gate;
  std::set<GateName> gates;
  for (const syntax::expr::Cost& cost : item.costs) {
    const core::term::StatedCost stated = statedCostNamed(cost.name, workspace);
    const auto* listed = std::get_if<GateName>(&stated);
    // There may be thousands of gates, and there are three other costs.
    const bool isNew = listed != nullptr
                           ? gates.insert(*listed).second
                           : std::find(item.stated.begin(), item.stated.end(), stated) == item.stated.end();
    if (!isNew) fail(Code::Name, cost.name.span, ticked(cost.name.text) + " is listed twice");
    item.stated.push_back(stated);
  }
  if (gates.empty()) {
    item.costs.push_back({gate.name, workspace.tree.expr(syntax::expr::Number{"1"}, gate.name.span)});
    item.stated.emplace_back(GateName(gate.name.text));
  }
}

void compileMetrics(Module& module, Workspace& workspace) {
  const std::vector<syntax::MetricItem>& items = module.items.metrics;
  std::vector<core::CustomMetric*> metrics;
  std::unordered_map<std::string_view, std::size_t> positions;
  for (const syntax::MetricItem& item : items) {
    const auto [first, isNew] = positions.emplace(item.name.text, metrics.size());
    const Span firstSpan = items[first->second].name.span;
    if (!isNew) workspace.attempt([&] { failRedefined(item.name, firstSpan); });
    metrics.push_back(workspace.output.arena.metric());
    metrics.back()->name = item.name.text;
    module.metrics.define(item.name.text, metrics.back());
  }

  std::vector<std::vector<std::size_t>> uses(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (const auto& addend : items[i].addends) {
      const auto own = positions.find(addend.counted.text);
      if (own != positions.end() && !meansShadowedMetric(items[i], addend.counted))
        uses[i].push_back(own->second);
    }
  }
  std::size_t terms = 0;
  for (const names::Group& group : names::dependencyOrder(uses)) {
    const syntax::MetricItem& item = items[group.members.front()];
    workspace.attempt([&] {
      if (group.isCycle)
        fail(Code::Name, item.name.span,
             "the metric " + ticked(item.name.text) + " is defined in terms of itself");
      addUp(item, {*metrics[group.members.front()], terms}, module, workspace);
    });
  }

  module.ownMetrics.assign(metrics.begin(), metrics.end());
  module.metricsInOrder.insert(module.metricsInOrder.end(), metrics.begin(), metrics.end());
  std::erase_if(module.metricsInOrder, [&](const core::CustomMetric* metric) {
    return module.metrics.find(metric->name) != metric;
  });
}

core::Quantity quantityNamed(const Identifier& name, const Module& module, const Workspace& workspace) {
  if (const core::CustomMetric* custom = module.metrics.use(name)) return custom;
  if (const std::optional<Metric> metric = metricNamed(name.text)) return *metric;
  refuseUncounted(name, workspace);
  if (const GateName gate(name.text); isKnownGate(gate, workspace)) return gate;

  std::vector<std::string> known;
  for (const Metric metric : kAllMetrics) known.emplace_back(nameOf(metric));
  module.metrics.appendNames(known);
  std::string listed = "the metrics are " + known.front();
  for (std::size_t i = 1; i < known.size(); ++i) listed += ", " + known[i];
  const std::vector<std::string> gates = knownGateNames(workspace);
  known.insert(known.end(), gates.begin(), gates.end());
  const std::string advice = adviceOnMisspelling(name.text, known);
  fail(Code::Name, name.span, "unknown metric or gate " + ticked(name.text),
       advice.empty() ? listed : advice);
}

}  // namespace pqm::load
