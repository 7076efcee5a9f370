#include "analyzer/analysis/analysis.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/analysis/budgets.hpp"
#include "analyzer/analysis/inference.hpp"
#include "analyzer/analysis/runs.hpp"
#include "analyzer/analysis/safety.hpp"
#include "analyzer/analysis/validation.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm {
namespace {

/// In the report's order: the cost model's metrics, the program's own, then gates.
std::vector<core::Quantity> quantitiesFor(const Program& program, const AnalysisRequest& request,
                                          const Inference& inference) {
  std::vector<core::Quantity> all(kAllMetrics.begin(), kAllMetrics.end());
  all.insert(all.end(), program.metrics().begin(), program.metrics().end());
  for (const GateName& gate : inference.gates()) all.emplace_back(gate);
  if (request.quantities.empty()) return all;
  std::vector<core::Quantity> wanted = request.quantities;
  for (const core::Budget& budget : request.budgets) wanted.push_back(budget.quantity);
  std::erase_if(all, [&](const core::Quantity& quantity) {
    return std::find(wanted.begin(), wanted.end(), quantity) == wanted.end();
  });
  return all;
}

/// An entry with no parameters and no outcomes has one run, and making it settles every cost.
void settleByOnlyRun(const Model& model, std::vector<InferredBound>& bounds) {
  const auto isExact = [](const InferredBound& inferred) {
    return inferred.bound.kind == Bound::Kind::Exact;
  };
  if (!model.variables().empty() || std::all_of(bounds.begin(), bounds.end(), isExact)) return;
  const std::optional<RunResult> run = Runs(model, Fuel{10'000'000}, Fuel{10'000'000}).onlyRunAt({});
  for (InferredBound& inferred : bounds) {
    if (!run || isExact(inferred)) continue;
    inferred.formula = algebra::Formula::number(run->costs.of(inferred.quantity));
    inferred.bound = {Bound::Kind::Exact, inferred.formula->text()};
  }
}

void addCosts(const std::vector<InferredBound>& bounds, const algebra::Point& fixed, EntryReport& entry) {
  for (const InferredBound& inferred : bounds) {
    const Cost cost{inferred.quantity, inferred.bound,
                    inferred.formula ? valueAt(*inferred.formula, fixed) : std::nullopt};
    if (!std::holds_alternative<GateName>(inferred.quantity)) {
      entry.metrics.push_back(cost);
    } else if (inferred.bound.formula != "0") {
      entry.gateCounts.push_back(cost);
    }
  }
  std::sort(entry.gateCounts.begin(), entry.gateCounts.end(),
            [](const Cost& a, const Cost& b) { return core::nameOf(a.quantity) < core::nameOf(b.quantity); });
}

}  // namespace

void analyzeEntry(const Program& program, const AnalysisRequest& request, Report& report) {
  const algebra::Workspace workspace;
  Model model(*request.entry);
  const Region region = Region::of(model, request);

  Inference inference(model, region.fixed);
  std::vector<InferredBound> bounds;
  for (const core::Quantity& quantity : quantitiesFor(program, request, inference))
    bounds.push_back(inference.boundOf(quantity));
  settleByOnlyRun(model, bounds);
  EntryReport entry{.file = program.name(),
                    .definition = request.entry,
                    .impliedRequirements = model.impliedRequirements(),
                    .fixed = request.fixed};
  addCosts(bounds, region.fixed, entry);

  Safety safety = decideSafety(model, region);
  entry.safety = safety.verdict;
  std::vector<Finding> findings = std::move(safety.findings);
  if (safety.verdict == Verdict::Refuted) report.escalate(Status::Failed);

  for (const core::Budget& budget : request.budgets) {
    const BudgetResult& result = entry.budgets.emplace_back(decideBudget(model, region, budget));
    if (result.verdict == Verdict::Proved) continue;
    findings.push_back(findingFor(budget, result));
    report.escalate(result.verdict == Verdict::Refuted ? Status::Failed : Status::Undecided);
  }

  const ValidationResult checked = validate(model, bounds, region, safety.verdict);
  entry.validation = checked.validation;
  entry.reusesQubits = checked.reusesQubits;
  findings.insert(findings.end(), checked.findings.begin(), checked.findings.end());
  if (!checked.findings.empty()) report.escalate(Status::Internal);

  report.entries.push_back(std::move(entry));
  report.findings.insert(report.findings.end(), findings.begin(), findings.end());
}

}  // namespace pqm
