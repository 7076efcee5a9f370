#include "analyzer/analysis/analysis.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/analysis/blind_spots.hpp"
#include "analyzer/analysis/budgets.hpp"
#include "analyzer/analysis/depth.hpp"
#include "analyzer/analysis/only_run.hpp"
#include "analyzer/wording/explanation_wording.hpp"
#include "constraints/algebra/contains.hpp"
#include "semantics/core/reachable.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

/// What `--metrics` and the budgets name; absent if everything is wanted.
std::optional<std::vector<core::Quantity>> selectionOf(const AnalysisRequest& request,
                                                       const GateList& gates) {
  if (request.quantities.empty()) return std::nullopt;
  std::vector<core::Quantity> wanted = request.quantities;
  const auto add = [&](const core::Quantity& quantity) {
    if (!algebra::contains(wanted, quantity)) wanted.push_back(quantity);
  };
  for (const core::Budget& budget : request.budgets) add(budget.quantity);
  if (!request.wantsEveryGate) return wanted;
  for (const GateName& gate : gates.names) add(gate);
  // Those that do not occur are named too, so that a baseline holds them to 0.
  for (const GateInfo& gate : predefinedGates()) {
    if (!gate.countedAs) continue;
    add(*gate.countedAs);
    if (!gate.irreversible) add(gate.countedAs->controlled());
  }
  return wanted;
}

/// A list that may lack gates gains those of the only run, and those that the user asks about.
GateList gatesFor(const Model& model, const AnalysisRequest& request, const Inference& inference,
                  OnlyRun& onlyRun) {
  GateList gates = inference.gates();
  if (gates.isComplete) return gates;
  if (const Measurements* costs = onlyRun.costs()) {
    for (const auto& counted : costs->gates) gates.names.insert(counted.first);
    gates.isComplete = model.variables().empty();
  }
  const auto add = [&](const core::Quantity& quantity) {
    if (const auto* gate = std::get_if<GateName>(&quantity)) gates.names.insert(*gate);
  };
  for (const core::Quantity& quantity : request.quantities) add(quantity);
  for (const core::Budget& budget : request.budgets) add(budget.quantity);
  return gates;
}

/// In the report's order: the metrics, then gates.
std::vector<core::Quantity> quantitiesFor(std::vector<core::Quantity> metrics, const AnalysisRequest& request,
                                          const GateList& gates) {
  const std::optional<std::vector<core::Quantity>> wanted = selectionOf(request, gates);
  for (const GateName& gate : gates.names) {
    if (!wanted || algebra::contains(*wanted, core::Quantity(gate))) metrics.emplace_back(gate);
  }
  return metrics;
}

/// A bound must mean the same when it is pasted into a budget of this program.
std::set<std::string> functionsTakenBy(const Program& program) {
  std::set<std::string> names{"min", "max", "log2", "clog2", "cdiv", "pi"};
  for (int function = 0; function <= static_cast<int>(algebra::Builtin::Ln); ++function)
    names.emplace(nameOf(static_cast<algebra::Builtin>(function)));
  std::erase_if(names, [&](const std::string& name) { return program.find(name) == nullptr; });
  return names;
}

void settleDepth(Model& model, const core::Quantity& depth, OnlyRun& onlyRun) {
  const Measurements* costs = model.variables().empty() ? onlyRun.costs() : nullptr;
  model.setDepth(depth, costs != nullptr ? Model::Depth{algebra::Expr(costs->of(depth)), true}
                                         : findDepth(model, depth));
}

void addBudgetFindings(const AnalysisRequest& request, const EntryReport& entry, Report& report) {
  for (std::size_t i = 0; i < entry.budgets.size(); ++i) {
    const BudgetResult& result = entry.budgets[i];
    if (result.verdict == Verdict::Proved) continue;
    Finding& finding = report.findings.emplace_back(findingFor(request.budgets[i], result));
    if (result.explanation)
      explain::addTo(finding.diagnostic, *result.explanation, request.budgets[i].quantity);
    report.escalate(result.verdict == Verdict::Refuted ? Status::Failed : Status::Undecided);
  }
}

/// Nothing in the report rests on an answer that the checker disproved, but a solver has a bug.
void warnOfDisproofs(const core::Definition& entry, Report& report) {
  if (algebra::disproofs().empty()) return;
  report.findings.push_back(
      {{.code = Code::Internal,
        .span = entry.span,
        .message = "a solver's answer was dropped, since the checker disproved " +
                   std::string(algebra::disproofs().front()),
        .help =
            "this is a bug in pqm-analyze; the report does not rest on that answer, and may be weaker for it",
        .severity = Severity::Warning}});
}

}  // namespace

std::vector<core::Quantity> metricsOf(const Program& program, const std::vector<core::Quantity>& chosen,
                                      const std::vector<core::Budget>& budgets) {
  const std::vector<const core::CustomMetric*>& own = program.metrics();
  std::vector<core::Quantity> metrics;
  for (const Metric metric : kAllMetrics) {
    const auto shadows = [&](const core::CustomMetric* custom) { return custom->name == nameOf(metric); };
    if (std::none_of(own.begin(), own.end(), shadows)) metrics.emplace_back(metric);
  }
  metrics.insert(metrics.end(), own.begin(), own.end());
  std::erase_if(metrics, [&](const core::Quantity& quantity) {
    const auto* metric = std::get_if<Metric>(&quantity);
    const bool isByDefault = chosen.empty() && (metric == nullptr || !isOnRequest(*metric));
    return !isByDefault && !algebra::contains(chosen, quantity) &&
           std::ranges::count(budgets, quantity, &core::Budget::quantity) == 0;
  });
  return metrics;
}

Analysis::Analysis(const Program& program, const AnalysisRequest& request)
    : request_(request),
      metrics_(metricsOf(program, request.quantities, request.budgets)),
      flat_(queriesOf(request) == Model::Queries::OfNaturals ? measureIfFlat(*request.entry->entry, metrics_)
                                                             : std::nullopt),
      model_(flat_ ? Model(*request.entry, *flat_)
                   : Model(*request.entry, request.fixed, Model::Constants::Reals, queriesOf(request),
                           metrics_)),
      region_(Region::of(model_, request)) {
  OnlyRun onlyRun(model_, region_);
  Inference inference(model_, region_.fixed, functionsTakenBy(program));
  gates_ = gatesFor(model_, request, inference, onlyRun);
  for (const core::Quantity& quantity : quantitiesFor(metrics_, request, gates_)) {
    if (model_.slackIn(quantity) != nullptr) settleDepth(model_, quantity, onlyRun);
    bounds_.push_back(inference.boundOf(quantity));
  }
  safety_ = decideSafety(model_, region_);
  if (const Model* fixed = safety_.verdict == Verdict::Unknown ? onlyRun.modelAtItsSize() : nullptr;
      fixed != nullptr && fixed->isSafeAt({}))
    safety_ = {Verdict::Proved};

  entry_ = {.file = program.name(),
            .definition = request.entry,
            .impliedRequirements = model_.impliedRequirements(),
            .fixed = request.fixed,
            .selected = selectionOf(request, gates_),
            .mayHaveOtherGates = !gates_.isComplete,
            .safety = safety_.verdict};
  for (const core::Budget& budget : request.budgets) {
    BudgetResult& result = entry_.budgets.emplace_back(decideBudget(model_, region_, budget));
    if (Model* fixed = result.verdict == Verdict::Unknown ? onlyRun.modelAtItsSize() : nullptr) {
      BudgetResult atItsSize = decideBudget(*fixed, Region{fixed->domain()}, budget);
      if (atItsSize.verdict != Verdict::Unknown) result = std::move(atItsSize);
    }
  }

  for (const InferredBound& inferred : bounds_) {
    // What no formula gives exactly, the only run does.
    const bool hasValue =
        inferred.bound.kind == Bound::Kind::Exact && valueAt(*inferred.formula, region_.fixed);
    const std::optional<Bound> settled = hasValue ? std::nullopt : onlyRun.exactly(inferred.quantity);
    if (!settled) {
      addCost(inferred);
      continue;
    }
    addCost({inferred.quantity, *settled, algebra::Formula::number(mpz_class(settled->formula))});
    entry_.settledByRun.push_back(inferred.quantity);
  }
  sortByName(entry_.gateCounts);
}

void Analysis::addCost(const InferredBound& inferred) {
  const auto& [quantity, bound, formula, grounds, value] = inferred;
  const Cost cost{quantity, bound, formula ? valueAt(*formula, region_.fixed) : std::nullopt};
  if (!std::holds_alternative<GateName>(quantity)) {
    entry_.metrics.push_back(cost);
  } else if (bound.formula != "0" || entry_.mayHaveOtherGates) {
    entry_.gateCounts.push_back(cost);
  }
  const char* relation = bound.kind == Bound::Kind::Exact ? " == " : " <= ";
  if (formula) conclusions_.push_back({core::nameOf(quantity) + relation + bound.formula, grounds});
}

void Analysis::validate() {
  ValidationResult checked = flat_ ? ValidationResult{{.runs = 1}, {}, flat_->reusesQubits}
                                   : pqm::validate(model_, bounds_, gates_, region_, safety_.verdict);
  entry_.validation = checked.validation;
  entry_.reusesQubits = checked.reusesQubits;
  contradictions_ = std::move(checked.findings);
}

Report Analysis::report() && {
  Report report{.findings = std::move(safety_.findings)};
  if (safety_.verdict == Verdict::Refuted) report.escalate(Status::Failed);
  addBudgetFindings(request_, entry_, report);
  std::ranges::move(blindSpotsOf(model_, request_, gates_, entry_), std::back_inserter(report.findings));
  report.findings.insert(report.findings.end(), contradictions_.begin(), contradictions_.end());
  warnOfDisproofs(*request_.entry, report);
  if (!contradictions_.empty()) report.escalate(Status::Internal);
  report.entries.push_back(std::move(entry_));
  return report;
}

}  // namespace pqm
