#include "analyzer/analysis/analysis.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/analysis/budgets.hpp"
#include "analyzer/analysis/depth.hpp"
#include "analyzer/analysis/inference.hpp"
#include "analyzer/analysis/only_run.hpp"
#include "analyzer/analysis/safety.hpp"
#include "analyzer/analysis/validation.hpp"
#include "analyzer/baseline/comparer.hpp"
#include "analyzer/explain/explainer.hpp"
#include "analyzer/illustrate/illustrator.hpp"
#include "analyzer/report/explanation_wording.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/certificates/smtlib.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

/// What `--metrics` and the budgets name; absent if everything is wanted.
std::optional<std::vector<core::Quantity>> selectionOf(const AnalysisRequest& request) {
  if (request.quantities.empty()) return std::nullopt;
  std::vector<core::Quantity> wanted = request.quantities;
  for (const core::Budget& budget : request.budgets) {
    if (!algebra::contains(wanted, budget.quantity)) wanted.push_back(budget.quantity);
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

/// In the report's order: the cost model's metrics, the program's own, then gates.
std::vector<core::Quantity> quantitiesFor(const Program& program, const AnalysisRequest& request,
                                          const GateList& gates) {
  std::vector<core::Quantity> all = metricsOf(program);
  for (const GateName& gate : gates.names) all.emplace_back(gate);
  const std::optional<std::vector<core::Quantity>> wanted = selectionOf(request);
  std::erase_if(all, [&](const core::Quantity& quantity) {
    return wanted && std::find(wanted->begin(), wanted->end(), quantity) == wanted->end();
  });
  return all;
}

/// A bound must mean the same when it is pasted into a budget of this program.
std::set<std::string> functionsTakenBy(const Program& program) {
  std::set<std::string> names{"min", "max", "log2", "clog2"};
  std::erase_if(names, [&](const std::string& name) { return program.find(name) == nullptr; });
  return names;
}

void settleDepth(Model& model, Metric metric, OnlyRun& onlyRun) {
  const Measurements* costs = model.variables().empty() ? onlyRun.costs() : nullptr;
  model.setDepth(metric, costs != nullptr ? Model::Depth{algebra::Expr(costs->of(metric)), true}
                                          : findDepth(model, metric));
}

/// What no formula gives exactly, the only run does.
std::vector<InferredBound> settledByOnlyRun(OnlyRun& onlyRun, std::vector<InferredBound> bounds,
                                            std::vector<core::Quantity>& settled) {
  for (InferredBound& inferred : bounds) {
    if (inferred.bound.kind == Bound::Kind::Exact || onlyRun.costs() == nullptr) continue;
    inferred.formula = algebra::Formula::number(onlyRun.costs()->of(inferred.quantity));
    inferred.bound = Bound::exactly(onlyRun.costs()->of(inferred.quantity));
    inferred.grounds = {};
    settled.push_back(inferred.quantity);
  }
  return bounds;
}

void addCosts(const std::vector<InferredBound>& bounds, const algebra::Point& fixed, EntryReport& entry) {
  for (const InferredBound& inferred : bounds) {
    const Cost cost{inferred.quantity, inferred.bound,
                    inferred.formula ? valueAt(*inferred.formula, fixed) : std::nullopt};
    if (!std::holds_alternative<GateName>(inferred.quantity)) {
      entry.metrics.push_back(cost);
    } else if (inferred.bound.formula != "0" || entry.mayHaveOtherGates) {
      entry.gateCounts.push_back(cost);
    }
  }
  sortByName(entry.gateCounts);
}

/// Of each witness against a budget or a baseline and, on request, of the whole entry.
void addExplanations(explain::Explainer explainer, const AnalysisRequest& request, EntryReport& entry,
                     baseline::Comparison* comparison) {
  const auto explanationOf = [&](const core::Quantity& quantity, const std::optional<Witness>& witness) {
    return witness ? std::make_shared<explain::Explanation>(explainer.explain(quantity, *witness)) : nullptr;
  };
  for (std::size_t i = 0; i < entry.budgets.size(); ++i)
    entry.budgets[i].explanation = explanationOf(request.budgets[i].quantity, entry.budgets[i].witness);
  if (comparison != nullptr) {
    for (baseline::CostChange& cost : comparison->costs)
      cost.explanation = explanationOf(cost.quantity, cost.witness);
  }
  if (!request.explains) return;
  std::vector<core::Quantity> quantities;
  for (const std::vector<Cost>* section : {&entry.metrics, &entry.gateCounts}) {
    for (const Cost& cost : *section) quantities.push_back(cost.quantity);
  }
  entry.explanation = std::make_shared<explain::Explanation>(explainer.explain(quantities));
}

void addBudgetFindings(const AnalysisRequest& request, const EntryReport& entry, Report& report) {
  for (std::size_t i = 0; i < entry.budgets.size(); ++i) {
    const BudgetResult& result = entry.budgets[i];
    if (result.verdict == Verdict::Proved) continue;
    Finding& finding = report.findings.emplace_back(findingFor(request.budgets[i], result));
    if (result.explanation)
      explain::leadWith(*result.explanation, request.budgets[i].quantity, finding.diagnostic);
    report.escalate(result.verdict == Verdict::Refuted ? Status::Failed : Status::Undecided);
  }
}

/// A gate's count leaves out those inside unknown circuits, which a reader of "proved" might not expect.
void warnOfUnnamedGates(const Model& model, const AnalysisRequest& request, Report& report) {
  if (!model.hasUnknownCircuit()) return;
  for (const core::Budget& budget : request.budgets) {
    if (!std::holds_alternative<GateName>(budget.quantity)) continue;
    report.findings.push_back(
        {{.code = Code::Budget,
          .span = budget.span,
          .message = "the budget " + ticked(budget.text) +
                     " does not count the gates inside the circuits that " + ticked(model.entry().name) +
                     " is given",
          .help = "they have no names; `gates`, `t_count`, `toffoli_count` and `metric` items include them",
          .severity = Severity::Warning}});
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

std::vector<algebra::Conclusion> conclusionsOf(const std::vector<InferredBound>& bounds) {
  std::vector<algebra::Conclusion> conclusions;
  for (const auto& [quantity, bound, formula, grounds] : bounds) {
    const char* relation = bound.kind == Bound::Kind::Exact ? " == " : " <= ";
    if (formula) conclusions.push_back({core::nameOf(quantity) + relation + bound.formula, grounds});
  }
  return conclusions;
}

/// The budgets, and the stored bounds that have changed, for plots.
std::vector<illustrate::Limit> limitsOf(const AnalysisRequest& request, const EntryReport& entry,
                                        std::optional<baseline::Comparer>& comparer) {
  std::vector<illustrate::Limit> limits;
  for (std::size_t i = 0; i < request.budgets.size(); ++i)
    limits.push_back({request.budgets[i], entry.budgets[i].witness});
  if (!comparer) return limits;
  for (const baseline::CostChange& cost : entry.comparison->costs) {
    if (cost.trend != baseline::Trend::Rose && cost.trend != baseline::Trend::NoRise) continue;
    if (std::optional<core::Budget> stored = comparer->asBudget(cost.quantity, *cost.before))
      limits.push_back({std::move(*stored), cost.witness, illustrate::Role::Baseline});
  }
  return limits;
}

}  // namespace

std::vector<core::Quantity> metricsOf(const Program& program) {
  const std::vector<const core::CustomMetric*>& own = program.metrics();
  std::vector<core::Quantity> metrics;
  for (const Metric metric : kAllMetrics) {
    const auto shadows = [&](const core::CustomMetric* custom) { return custom->name == nameOf(metric); };
    if (std::none_of(own.begin(), own.end(), shadows)) metrics.emplace_back(metric);
  }
  metrics.insert(metrics.end(), own.begin(), own.end());
  return metrics;
}

void analyzeEntry(const Program& program, const AnalysisRequest& request, Report& report) {
  const algebra::Workspace workspace;
  std::optional<algebra::ProofLog> log;
  if (request.keepsProofs) log.emplace();
  const std::optional<Measurements> flat = measureIfFlat(*request.entry->entry);
  Model model = flat ? Model(*request.entry, *flat) : Model(*request.entry);
  const Region region = Region::of(model, request);
  OnlyRun onlyRun(model, region);

  Inference inference(model, region.fixed, functionsTakenBy(program));
  const GateList gates = gatesFor(model, request, inference, onlyRun);
  std::vector<InferredBound> bounds;
  for (const core::Quantity& quantity : quantitiesFor(program, request, gates)) {
    if (model.slackIn(quantity) != nullptr) settleDepth(model, std::get<Metric>(quantity), onlyRun);
    bounds.push_back(inference.boundOf(quantity));
  }
  EntryReport entry{.file = program.name(),
                    .definition = request.entry,
                    .impliedRequirements = model.impliedRequirements(),
                    .fixed = request.fixed,
                    .selected = selectionOf(request),
                    .mayHaveOtherGates = !gates.isComplete};

  const Safety safety = decideSafety(model, region);
  entry.safety = safety.verdict;
  for (const core::Budget& budget : request.budgets)
    entry.budgets.push_back(decideBudget(model, region, budget));

  const std::vector<InferredBound> reported = settledByOnlyRun(onlyRun, bounds, entry.settledByRun);
  addCosts(reported, region.fixed, entry);

  std::optional<baseline::Comparer> comparer;
  std::shared_ptr<baseline::Comparison> comparison;
  if (request.baseline != nullptr) {
    comparer.emplace(model, region, *request.baseline);
    entry.comparison = comparison = std::make_shared<baseline::Comparison>(comparer->compare(entry));
  }
  const ValidationResult checked = flat ? ValidationResult{{.runs = 1}, {}, flat->reusesQubits}
                                        : validate(model, bounds, gates, region, safety.verdict);
  entry.validation = checked.validation;
  entry.reusesQubits = checked.reusesQubits;
  if (log) entry.proofs = algebra::toSmtLib(log->finish(), conclusionsOf(reported));

  // Last, so that no bound, verdict or proof depends on whether these are asked for.
  addExplanations(explain::Explainer(model, region), request, entry, comparison.get());
  if (request.illustrates) {
    entry.illustrations = std::make_shared<illustrate::Illustrations>(illustrate::Illustrations{
        illustrate::plotsOf(model, region, bounds, limitsOf(request, entry, comparer)),
        illustrate::smallInstanceOf(model, region)});
  }

  report.findings.insert(report.findings.end(), safety.findings.begin(), safety.findings.end());
  if (safety.verdict == Verdict::Refuted) report.escalate(Status::Failed);
  addBudgetFindings(request, entry, report);
  warnOfUnnamedGates(model, request, report);
  report.findings.insert(report.findings.end(), checked.findings.begin(), checked.findings.end());
  warnOfDisproofs(*request.entry, report);
  if (!checked.findings.empty()) report.escalate(Status::Internal);
  report.entries.push_back(std::move(entry));
}

}  // namespace pqm
