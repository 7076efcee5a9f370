#pragma once

#include <vector>

#include "analyzer/analysis/inference.hpp"
#include "analyzer/analysis/region.hpp"

namespace pqm {

/// Warnings for the budgets whose verdict is true, but leaves out something that a reader would expect it to
/// cover. The entry has been validated.
std::vector<Finding> blindSpotsOf(const Model& model, const AnalysisRequest& request, const GateList& gates,
                                  const EntryReport& entry);

}  // namespace pqm
