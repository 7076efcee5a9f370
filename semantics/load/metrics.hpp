#pragma once

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// Adds the file's `metric` items to its scope, each written out as a sum of counts. It records their errors.
void compileMetrics(Module& module, Workspace& workspace);

}  // namespace pqm::load
