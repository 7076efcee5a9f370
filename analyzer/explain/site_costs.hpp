#pragma once

// What each site costs, as `Placed` counters: in formulas for all runs, or in numbers for one.

#include <optional>

#include "analyzer/analysis/model.hpp"
#include "analyzer/explain/sites.hpp"

namespace pqm::explain {

struct SiteFormulas {
  /// Absent if the program could not be followed; `obstacle` then says why.
  std::optional<symbolic::Counts> counts;
  symbolic::Reason obstacle;
  /// Of all the counts together.
  algebra::Grounds grounds;
  /// Where the unknowns in the counts come from.
  std::map<algebra::Symbol, symbolic::Reason> unknowns;
};

/// Follows the entry once more, within a fixed allowance of work.
SiteFormulas inferSiteCosts(const Model& model, const Sites& sites);

struct SiteMeasurements {
  symbolic::Counts counts;
  /// No outcome or datum went into the run.
  bool isOnlyRun = false;
};

/// Nothing unless the run finishes.
std::optional<SiteMeasurements> measureSiteCosts(const core::EntryPlan& plan, const RunInputs& inputs,
                                                 const Sites& sites);

}  // namespace pqm::explain
