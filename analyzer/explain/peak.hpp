#pragma once

#include <optional>

#include "analyzer/explain/sites.hpp"
#include "semantics/concrete/run.hpp"

namespace pqm::explain {

/// Finds the peak of a run, and makes the run again to look at that moment. `Peak::at` is left to the caller.
///
/// Given the `height` of the peak, it runs only until that is reached. Otherwise there is no peak unless the
/// run finishes.
std::optional<Peak> findPeak(const core::Definition& entry, const RunInputs& inputs, const Sites& sites,
                             Metric metric, const std::optional<mpz_class>& height);

}  // namespace pqm::explain
