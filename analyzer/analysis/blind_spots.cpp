#include "analyzer/analysis/blind_spots.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/analysis/budgets.hpp"
#include "analyzer/wording/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

Finding warningOn(const core::Budget& budget, const std::string& remark, std::string help) {
  return {{.code = Code::Budget,
           .span = budget.span,
           .message = "the budget " + ticked(budget.text) + " " + remark,
           .help = std::move(help),
           .severity = Severity::Warning}};
}

bool isOn(const core::Budget& budget, std::initializer_list<Metric> metrics) {
  const auto* metric = std::get_if<Metric>(&budget.quantity);
  return metric != nullptr && std::ranges::count(metrics, *metric) > 0;
}

bool hasBudgetOn(const AnalysisRequest& request, const core::Quantity& quantity) {
  return std::ranges::count(request.budgets, quantity, &core::Budget::quantity) > 0;
}

/// A gate's count leaves out those inside unknown circuits.
std::optional<Finding> unnamedGates(const Model& model, const core::Budget& budget) {
  if (!model.hasUnknownCircuit() || !std::holds_alternative<GateName>(budget.quantity)) return std::nullopt;
  return warningOn(
      budget, "does not count the gates inside the circuits that " + ticked(model.entry().name) + " is given",
      "they have no names; `gates`, `t_count`, `toffoli_count` and `metric` items include them");
}

/// A gate that has a budget of its own is not overlooked.
std::optional<Finding> uncountedGates(const Model& model, const AnalysisRequest& request,
                                      const GateList& gates, const core::Budget& budget) {
  if (!isOn(budget, {Metric::TCount, Metric::ToffoliCount, Metric::TDepth, Metric::ToffoliDepth}))
    return std::nullopt;
  std::vector<std::string> names;
  for (const GateName& gate : gates.names) {
    const bool isCounted = gate.isT() || gate.isToffoli() || gate.isRotation();
    const bool mayOccur = !model.hasCosts() || !model.costOf(gate).isZero();
    if (gate.isNonClifford() && !isCounted && mayOccur && !hasBudgetOn(request, gate))
      names.push_back(ticked(gate.spelling()));
  }
  if (names.empty()) return std::nullopt;
  return warningOn(budget,
                   fmt::format("holds, but no metric counts the T gates or Toffolis that {} would take",
                               fmt::join(names, ", ")),
                   "write such a gate out, or give it a budget of its own");
}

/// `depth` takes each new qubit to be a fresh one, and lets no gate wait for a `dynlift`.
std::optional<Finding> deeperOnOneMachine(const Model& model, const AnalysisRequest& request,
                                          const EntryReport& entry, const core::Budget& budget) {
  const bool feedsForward = std::ranges::any_of(
      model.runs(), [](const Model::MadeRun& run) { return !run.result.outcomes.empty(); });
  const bool mustReuse =
      entry.reusesQubits && (hasBudgetOn(request, Metric::Qubits) || hasBudgetOn(request, Metric::Width));
  if (!isOn(budget, {Metric::Depth}) || hasBudgetOn(request, Metric::ScheduledDepth) ||
      !(feedsForward || mustReuse))
    return std::nullopt;
  core::Budget scheduled = budget;
  scheduled.quantity = Metric::ScheduledDepth;
  scheduled.relation = core::Budget::Relation::AtMost;
  Model machine(model.entry(), request.fixed, Model::Constants::Reals, queriesOf(request),
                {scheduled.quantity});
  const std::optional<Witness> witness =
      smallWitnessAgainst(machine, Region::of(machine, request), scheduled);
  if (!witness) return std::nullopt;
  const std::string where =
      witness->parameters.empty() ? "" : " at " + describeParameters(witness->parameters);
  return warningOn(budget,
                   fmt::format("holds, but `scheduled_depth` is {}{}, where the limit is {}",
                               witness->value->get_str(), where, witness->limit->get_str()),
                   fmt::format("`depth` does not wait for {}; to gate on what one machine can reach, budget "
                               "`scheduled_depth`",
                               feedsForward ? "the answer of a measurement" : "a qubit that is reused"));
}

}  // namespace

std::vector<Finding> blindSpotsOf(const Model& model, const AnalysisRequest& request, const GateList& gates,
                                  const EntryReport& entry) {
  std::vector<Finding> findings;
  const auto add = [&](std::optional<Finding> finding) {
    if (finding) findings.push_back(std::move(*finding));
  };
  for (std::size_t at = 0; at < request.budgets.size(); ++at) {
    const core::Budget& budget = request.budgets[at];
    add(unnamedGates(model, budget));
    if (entry.budgets[at].verdict != Verdict::Proved) continue;
    add(uncountedGates(model, request, gates, budget));
    add(deeperOnOneMachine(model, request, entry, budget));
  }
  return findings;
}

}  // namespace pqm
