#pragma once

// Where an entry has just one run, that run gives its costs.

#include <optional>

#include "analyzer/analysis/region.hpp"

namespace pqm {

/// The costs of a long list of gates on fixed wires, which is quicker to run than to interpret and has no
/// other run.
std::optional<Measurements> measureIfFlat(const core::EntryPlan& plan);

/// The one run that the fixed parameters leave, made when it is first asked for.
class OnlyRun {
 public:
  OnlyRun(const Model& model, const Region& region) : model_(model), point_(region.onlyPoint(model)) {}

  /// Null if there may be several, or it is too long.
  const Measurements* costs();

 private:
  const Model& model_;
  std::optional<algebra::Point> point_;
  std::optional<RunResult> run_;
};

}  // namespace pqm
