#pragma once

#include <cstdint>

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// What `And` and `Unand` mean in `costs`, where no `gate` item has those names. A file that never applies
/// the predefined ones may be older than they are, and its costs must not change.
enum class ListedAnd : std::uint8_t { Own, Predefined };

/// Makes an item's name known, before any `costs` is resolved.
void declareGate(const syntax::Def& gate, Workspace& workspace);

/// Looks up the names in the `costs` of a `gate` item, and lists the gate itself if they name no other.
/// Throws `DiagnosticError`.
void resolveCosts(syntax::Def& gate, ListedAnd listedAnd, Workspace& workspace);

/// A report has one line for each name, so the two cannot be in one program.
void refuseTwoKindsOfAnd(const Module& root, const Workspace& workspace);

}  // namespace pqm::load
