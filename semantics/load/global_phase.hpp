#pragma once

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// A circuit has no global phase, so the controlled form of an imported OpenQASM file that has one would lack
/// a `Phase`. Throws `DiagnosticError` for a definition that reaches both such a file and a control, and so
/// might bring the two together.
void refuseControlOfGlobalPhase(const Workspace& workspace);

}  // namespace pqm::load
