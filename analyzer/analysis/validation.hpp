#pragma once

#include <vector>

#include "analyzer/analysis/inference.hpp"
#include "analyzer/analysis/region.hpp"

namespace pqm {

struct ValidationResult {
  Validation validation;
  /// An `internal` error for the first bound, or proof of safety, that a run contradicts.
  std::vector<Finding> findings;
  bool reusesQubits = false;
};

/// Holds the bounds, as they are written, against runs of its own, and against every other run that the
/// analysis has made. This guards against our own bugs, and is never the grounds for a bound.
ValidationResult validate(const Model& model, const std::vector<InferredBound>& bounds, const GateList& gates,
                          const Region& region, Verdict safety);

}  // namespace pqm
