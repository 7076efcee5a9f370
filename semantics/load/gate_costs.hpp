#pragma once

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// Makes an item's name known, before any `costs` is resolved.
void declareGate(const syntax::Def& gate, Workspace& workspace);

/// Looks up the names in the `costs` of a `gate` item, and lists the gate itself if they name no other.
/// Throws `DiagnosticError`.
void resolveCosts(syntax::Def& gate, Workspace& workspace);

/// A report has one line for each name, so the two cannot be in one program.
void refuseTwoKindsOfAnd(const Module& root, const Workspace& workspace);

}  // namespace pqm::load
