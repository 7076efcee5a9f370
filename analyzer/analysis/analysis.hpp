#pragma once

#include <memory>
#include <vector>

#include "analyzer/report/report.hpp"
#include "semantics/load/program.hpp"

namespace pqm {

namespace baseline {
struct StoredEntry;
}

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
  /// Fill `EntryReport::explanation`. A refuted budget has one anyway.
  bool explains = false;
  /// Fill `EntryReport::illustrations`.
  bool illustrates = false;
  /// If it is not null, fill `EntryReport::comparison`.
  const baseline::StoredEntry* baseline = nullptr;
};

/// The cost model's metrics, but for those whose names the program has taken, and then the program's own.
std::vector<core::Quantity> metricsOf(const Program& program);

/// Infers an entry's bounds, decides its safety and its budgets, and validates the bounds against concrete
/// runs. Adds the entry and its findings to the report, and escalates the report's status.
void analyzeEntry(const Program& program, const AnalysisRequest& request, Report& report);

}  // namespace pqm
