#pragma once

// The two runs that it takes to describe a peak. A moment is the making of inputs, or an application.

#include <cstdint>
#include <optional>
#include <vector>

#include "analyzer/explain/snapshot.hpp"
#include "semantics/concrete/run.hpp"

namespace pqm::explain {

/// The first moment at which the run, or one box, has its most wires.
struct Summit {
  /// Moments are numbered from 0 through a run and all its boxes.
  std::uint64_t moment = 0;
  mpz_class wires;
};

/// That of the run; then, if it applies a box at that moment, that of the box; and so on. Empty if the run
/// never has a wire, and absent if it stops too soon to tell.
std::optional<std::vector<Summit>> findSummits(const core::EntryPlan& plan, const RunInputs& inputs,
                                               Metric metric, const std::optional<mpz_class>& height);

/// The run or a box at its summit.
struct Scene {
  std::vector<Activation> activations;
  /// What is being applied; null if the summit is at the inputs.
  const core::Term* application = nullptr;
  /// The most wires that the applied circuit has, its inputs included.
  mpz_class applied;
};

/// One for each summit; nothing if the run stops before it gets there.
std::optional<std::vector<Scene>> visitSummits(const core::EntryPlan& plan, const RunInputs& inputs,
                                               const Sites& sites, Metric metric,
                                               const std::vector<Summit>& summits);

}  // namespace pqm::explain
