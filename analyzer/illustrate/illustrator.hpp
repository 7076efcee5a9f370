#pragma once

#include <optional>
#include <vector>

#include "analyzer/analysis/inference.hpp"
#include "analyzer/analysis/region.hpp"
#include "analyzer/report/illustrations.hpp"

namespace pqm::illustrate {

/// What a cost is held against.
struct Limit {
  core::Budget budget;
  std::optional<Witness> witness;
  Role role = Role::Budget;
};

/// A plot of each metric that is not always 0, and of each cost that has a limit; those come first. The runs
/// on them share a fixed store of fuel.
std::vector<Plot> plotsOf(const Model& model, const Region& region, const std::vector<InferredBound>& bounds,
                          const std::vector<Limit>& limits);

/// At what `--param` fixed if that is small, and else at a size that shows the circuit's shape.
Instance smallInstanceOf(const Model& model, const Region& region);

/// A point of the entry's domain at which each `Nat` that is not `fixed` is about `size`, so that no product
/// of them is 0.
std::optional<algebra::Point> pointNear(int size, const Model& model, const algebra::Point& fixed);

}  // namespace pqm::illustrate
