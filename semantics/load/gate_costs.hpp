#pragma once

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// Looks up the names in the `costs` of a `gate` item, and lists the gate itself if they name no other.
/// Throws `DiagnosticError`.
void resolveCosts(syntax::Def& gate, Workspace& workspace);

}  // namespace pqm::load
