#pragma once

// The sizes at which the bounds are held against runs.

#include <vector>

#include "analyzer/analysis/inference.hpp"
#include "analyzer/analysis/region.hpp"

namespace pqm {

struct ValidationSizes {
  /// The least sizes, each side of the thresholds in the costs, and the one that `--param` fixes.
  std::vector<algebra::Point> first;
  /// Where the program changes its behaviour, whether or not a formula shows it: at the numbers in its text,
  /// well past them all, and at their neighbours and differences. The most telling come first.
  std::vector<algebra::Point> further;
};

ValidationSizes validationSizes(const Model& model, const std::vector<InferredBound>& bounds,
                                const Region& region);

}  // namespace pqm
