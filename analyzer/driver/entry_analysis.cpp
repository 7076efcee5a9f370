#include "analyzer/driver/entry_analysis.hpp"

#include <utility>

#include "analyzer/analysis/analysis.hpp"
#include "analyzer/baseline/comparer.hpp"
#include "analyzer/baseline/findings.hpp"
#include "analyzer/explain/explainer.hpp"
#include "analyzer/illustrate/illustrator.hpp"
#include "constraints/certificates/smtlib.hpp"

namespace pqm {
namespace {

/// Of each witness against a budget or a baseline and, on request, of the whole entry.
void addExplanations(explain::Explainer explainer, const AnalysisRequest& request, bool ofWholeEntry,
                     EntryReport& entry) {
  for (std::size_t i = 0; i < entry.budgets.size(); ++i) {
    BudgetResult& budget = entry.budgets[i];
    if (budget.witness) budget.explanation = explainer.explain(request.budgets[i].quantity, *budget.witness);
  }
  if (entry.comparison) {
    for (baseline::CostChange& cost : entry.comparison->costs) {
      if (cost.witness) cost.explanation = explainer.explain(cost.quantity, *cost.witness);
    }
  }
  if (!ofWholeEntry) return;
  std::vector<core::Quantity> quantities;
  for (const std::vector<Cost>* section : {&entry.metrics, &entry.gateCounts}) {
    for (const Cost& cost : *section) quantities.push_back(cost.quantity);
  }
  entry.explanation = explainer.explain(quantities);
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

Report analyzeEntry(const Program& program, const AnalysisRequest& request, const Extras& extras,
                    const baseline::Counterpart* counterpart) {
  const algebra::Workspace workspace;
  std::optional<algebra::ProofLog> log;
  if (extras.proofs) log.emplace();
  Analysis analysis(program, request);
  EntryReport& entry = analysis.entry();
  Model& model = analysis.model();
  const Region& region = analysis.region();

  std::optional<baseline::Comparer> comparer;
  if (counterpart != nullptr && counterpart->stored != nullptr) {
    entry.comparison = comparer.emplace(model, region, *counterpart->stored).compare(entry);
  } else if (counterpart != nullptr) {
    entry.comparison = {.change =
                            counterpart->isAmbiguous ? baseline::Change::Ambiguous : baseline::Change::Added};
  }
  analysis.validate();
  if (log) entry.proofs = algebra::toSmtLib(log->finish(), analysis.conclusions());

  // Last, so that no bound, verdict or proof depends on whether these are asked for.
  addExplanations(explain::Explainer(model, region), request, extras.explanation, entry);
  if (extras.illustrations) {
    entry.illustrations = {
        illustrate::plotsOf(model, region, analysis.bounds(), limitsOf(request, entry, comparer)),
        illustrate::smallInstanceOf(model, region)};
  }

  Report report = std::move(analysis).report();
  if (counterpart != nullptr) baseline::addFindings(report);
  for (Finding& finding : report.findings) finding.entry = 0;
  return report;
}

}  // namespace pqm
