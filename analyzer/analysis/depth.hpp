#pragma once

#include "analyzer/analysis/model.hpp"

namespace pqm {

/// The best that a fixed allowance of work finds for `Depth` or `TDepth`, in a model that has costs.
///
/// It first follows the depth of every wire, which is exact. Failing that it adds up the program's parts,
/// where a loop whose iterations share no wire counts as one of them, and a definition or an iteration counts
/// as its own exact depth if that can be found. The model's own bound, in which no two gates run side by
/// side, is the last resort.
Model::Depth findDepth(const Model& model, Metric metric);

}  // namespace pqm
