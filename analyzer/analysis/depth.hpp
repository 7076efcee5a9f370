#pragma once

#include "analyzer/analysis/model.hpp"

namespace pqm {

/// The best that a fixed allowance of work finds for a depth, in a model that has costs and wants it.
///
/// It first follows the depth of every wire, which is exact. Failing that, for `depth` and `t_depth`, it adds
/// up the program's parts, where a loop whose iterations share no wire counts as one of them, and a
/// definition or an iteration counts as its own exact depth if that can be found. The model's own bound, in
/// which no two gates run side by side, is the last resort, and the only one for `scheduled_depth`.
Model::Depth findDepth(const Model& model, const core::Quantity& quantity);

}  // namespace pqm
