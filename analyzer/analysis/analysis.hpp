#pragma once

#include <memory>
#include <vector>

#include "analyzer/report/report.hpp"
#include "semantics/load/program.hpp"

namespace pqm {

/// What to find out about one entry. Names are resolved, and every query is over this entry's parameters.
struct AnalysisRequest {
  /// It has a plan.
  const core::Definition* entry = nullptr;
  /// Each names a parameter of this entry, with a value of its kind.
  std::vector<ParameterValue> fixed;
  std::vector<core::Query> assumptions;
  std::vector<core::Budget> budgets;
  /// What to report, besides what the budgets need. Empty means every metric and every gate.
  std::vector<core::Quantity> quantities;
  /// Fill `EntryReport::proofs`.
  bool keepsProofs = false;
};

/// Infers an entry's bounds, decides its safety and its budgets, and validates the bounds against concrete
/// runs. Adds the entry and its findings to the report, and escalates the report's status.
void analyzeEntry(const Program& program, const AnalysisRequest& request, Report& report);

}  // namespace pqm
