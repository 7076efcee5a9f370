#pragma once

#include <vector>

#include "analyzer/report/costs.hpp"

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
  /// Besides the `quantities`.
  bool wantsEveryGate = false;
};

}  // namespace pqm
