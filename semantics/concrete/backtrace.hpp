#pragma once

#include <span>

#include "semantics/machine/frame.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::concrete {

/// Adds notes for the innermost calls on the stack. A diagnostic with no place in a file is put at the
/// nearest term that has one.
void addBacktrace(Diagnostic& diagnostic, const core::Term* current, std::span<const Frame> frames);

}  // namespace pqm::concrete
