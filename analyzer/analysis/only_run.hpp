#pragma once

// Where an entry has just one run, that run gives its costs.

#include <optional>
#include <vector>

#include "analyzer/analysis/region.hpp"

namespace pqm {

/// The costs of a long list of gates on fixed wires, which is quicker to run than to interpret and has no
/// other run.
std::optional<Measurements> measureIfFlat(const core::EntryPlan& plan,
                                          const std::vector<core::Quantity>& wanted);

/// The one run that the fixed parameters leave, made when it is first asked for.
class OnlyRun {
 public:
  OnlyRun(const Model& model, const Region& region)
      : model_(model), fixed_(region.fixed), isOnePoint_(region.onlyPoint(model)) {}

  /// Null if there may be several, or it is too long.
  const Measurements* costs();
  /// Where there is no such run: the entry followed again, with its parameters as constants. May be null.
  Model* modelAtItsSize();
  /// From either of those.
  std::optional<Bound> exactly(const core::Quantity& quantity);

 private:
  const Model& model_;
  algebra::Point fixed_;
  bool isOnePoint_;
  bool hasTriedRun_ = false;
  bool hasTriedLongRun_ = false;
  bool hasTriedModel_ = false;
  std::optional<RunResult> run_;
  std::optional<Model> atItsSize_;
};

}  // namespace pqm
