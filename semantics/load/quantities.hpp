#pragma once

// The names of gates and metrics, in `costs`, `metric` items and budgets.

#include "semantics/load/module.hpp"

namespace pqm::load {

/// Looks up the names in the `costs` of a `gate` item, and lists the gate itself if they name no other.
/// Throws `DiagnosticError`.
void resolveCosts(syntax::Def& gate, Workspace& workspace);

/// Adds the file's `metric` items to its scope, and records their errors.
void compileMetrics(Module& module, Workspace& workspace);

/// Throws `DiagnosticError` if nothing of this name could ever be counted.
core::Quantity quantityNamed(const syntax::Identifier& name, const Module& module,
                             const Workspace& workspace);

}  // namespace pqm::load
