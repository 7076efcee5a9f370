#pragma once

#include "analyzer/analysis/model.hpp"

namespace pqm {

/// The best that a fixed allowance of work finds for a depth, in a model that has costs.
///
/// A formula for the depth of each wire is exact, if one can be found. Otherwise the circuit is traced: a
/// schedule of it gives an upper bound, and a path through it that is as long makes that exact.
Model::Depth findDepth(const Model& model, const core::Quantity& quantity);

}  // namespace pqm
