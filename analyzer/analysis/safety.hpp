#pragma once

#include <vector>

#include "analyzer/analysis/region.hpp"

namespace pqm {

struct Safety {
  Verdict verdict = Verdict::Unknown;
  /// An error with a witness for each fault that a run showed, and a warning for each that is left open.
  std::vector<Finding> findings;
};

/// Proves that no run in the region faults, or finds one that does. Only a replayed run refutes.
Safety decideSafety(const Model& model, const Region& region);

}  // namespace pqm
