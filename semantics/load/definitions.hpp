#pragma once

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// Takes the `def` and `gate` items of a file, whose imports are in scope, through every pass. It records the
/// first error in each, and passes over those that use one that has an error.
void compileDefinitions(Module& module, Workspace& workspace);

}  // namespace pqm::load
