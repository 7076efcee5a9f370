#pragma once

#include "analyzer/analysis/region.hpp"

namespace pqm {

/// Proves a budget throughout the region, or refutes it at the smallest size that can be found. Throws
/// `DiagnosticError` if no size meets its `when`.
BudgetResult decideBudget(Model& model, const Region& region, const core::Budget& budget);

/// Only looks for a short run that breaks it.
std::optional<Witness> smallWitnessAgainst(Model& model, const Region& region, const core::Budget& budget);

/// What to tell the user of a budget that is not proved.
Finding findingFor(const core::Budget& budget, const BudgetResult& result);

}  // namespace pqm
