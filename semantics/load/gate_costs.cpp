#include "semantics/load/gate_costs.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <string>

#include "semantics/core/reachable.hpp"
#include "semantics/load/quantities.hpp"

namespace pqm::load {

using syntax::Identifier;

namespace {

std::string adviceOnCost(const Identifier& name, const Workspace& workspace) {
  return adviceOnMisspelling(name.text, {"ancillas", "depth", "t_depth"}, workspace);
}

/// Warns if the name looks like a slip.
GateName declareListedGate(const Identifier& name, Workspace& workspace) {
  const std::string advice = hasTooManyGatesToSuggest(workspace) ? "" : adviceOnCost(name, workspace);
  if (!advice.empty()) {
    workspace.diagnostics.push_back(
        {.code = Code::Name,
         .span = name.span,
         .message = ticked(name.text) + " is not a known gate, so it counts as a new one",
         .help = advice,
         .severity = Severity::Warning});
  }
  return *workspace.declaredGates.emplace(name.text).first;
}

GateName declareOwnAnd(const Identifier& name, Workspace& workspace) {
  workspace.diagnostics.push_back(
      {.code = Code::Name,
       .span = name.span,
       .message = "this file never applies the predefined " + ticked(name.text) +
                  ", so in `costs` it is a gate of the file's own",
       .help = "list `Toffoli` to add to `toffoli_count`, or `Meas` to add to `measurements`",
       .severity = Severity::Warning});
  return *workspace.declaredGates.emplace(name.text).first;
}

core::term::StatedCost statedCostNamed(const Identifier& name, ListedAnd listedAnd, Workspace& workspace) {
  if (name.text == "ancillas") return core::term::Ancillas{};
  const std::optional<Metric> metric = metricNamed(name.text);
  if (metric == Metric::Depth || metric == Metric::TDepth) return *metric;
  if (const std::optional<GateName> gate = countedGateNamed(name, workspace))
    return listedAnd == ListedAnd::Own && *gate == GateName::temporaryAnd(name.text)
               ? declareOwnAnd(name, workspace)
               : *gate;
  if (isCapitalised(name.text)) return declareListedGate(name, workspace);

  if (metric) {
    fail(Code::Name, name.span, "`costs` cannot state " + ticked(name.text) + ", which follows from the rest",
         "list gates by name, as in `T = 7`, and extra qubits as `ancillas`");
  }
  const std::string advice = adviceOnCost(name, workspace);
  fail(Code::Name, name.span, "unknown cost " + ticked(name.text),
       advice.empty() ? "`costs` takes the names of gates, `ancillas`, `depth` and `t_depth`" : advice);
}

}  // namespace

void declareGate(const syntax::Def& gate, Workspace& workspace) {
  const std::vector<syntax::expr::Cost>& costs = gate.gate->costs;
  const auto isGate = [](const syntax::expr::Cost& cost) {
    const std::optional<Metric> metric = metricNamed(cost.name.text);
    return cost.name.text != "ancillas" && (!metric || isOnRequest(*metric));
  };
  const auto isItself = [&](const syntax::expr::Cost& cost) { return cost.name.text == gate.name.text; };
  const bool isCounted =
      std::none_of(costs.begin(), costs.end(), isGate) || std::any_of(costs.begin(), costs.end(), isItself);
  (isCounted ? workspace.declaredGates : workspace.compositeGates).emplace(gate.name.text);
}

void refuseTwoKindsOfAnd(const Module& root, const Workspace& workspace) {
  if (!workspace.declaredGates.contains(GateName("And")) &&
      !workspace.declaredGates.contains(GateName("Unand")))
    return;
  for (const syntax::Def* def : root.ownDefinitions) {
    for (const core::Term* term : core::termsReachableFrom(*def->lowered->function->body)) {
      const auto* gate = std::get_if<core::term::Gate>(&term->node);
      if (gate == nullptr || (gate->kind != GateKind::And && gate->kind != GateKind::Unand)) continue;
      fail(Code::Name, term->span,
           "the predefined " + ticked(term->span) +
               " cannot be counted beside this program's own `And` or `Unand`",
           "rename the program's own gate; in `costs`, list `Toffoli` or `Meas`");
    }
  }
}

void resolveCosts(syntax::Def& gate, ListedAnd listedAnd, Workspace& workspace) {
  syntax::expr::Opaque& item = *gate.gate;
  std::set<GateName> gates;
  for (const syntax::expr::Cost& cost : item.costs) {
    const core::term::StatedCost stated = statedCostNamed(cost.name, listedAnd, workspace);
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

}  // namespace pqm::load
