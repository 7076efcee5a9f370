#pragma once

#include <vector>

#include "analyzer/analysis/inference.hpp"
#include "analyzer/analysis/region.hpp"

namespace pqm {

struct ValidationResult {
  Validation validation;
  /// An `internal` error for each bound, or proof of safety, that a run contradicts.
  std::vector<Finding> findings;
  bool reusesQubits = false;
};

/// Holds the bounds, as they are written, against a few small runs: at the least sizes, and around each
/// threshold in the costs. This guards against our own bugs, and is never the grounds for a bound.
ValidationResult validate(const Model& model, const std::vector<InferredBound>& bounds, const GateList& gates,
                          const Region& region, Verdict safety);

}  // namespace pqm
