#pragma once

#include "semantics/load/module.hpp"

namespace pqm::load {

/// Takes the `def` and `gate` items of a file, whose imports are in scope, through every pass. It records the
/// first error in each, and passes over those that use one that has an error.
void compileDefinitions(Module& module, Workspace& workspace);

/// Throws the error for a second item of one name.
[[noreturn]] void failRedefined(const syntax::Identifier& name, Span first);

}  // namespace pqm::load
