#pragma once

// An OpenQASM file as a module, and as an import.

#include "semantics/load/workspace.hpp"

namespace pqm::load {

// Both of these throw `DiagnosticError`.

/// Reads a module's file as OpenQASM, which gives it one definition, `main`.
void compileQasm(Module& module, Workspace& workspace);

/// `import name from "file.qasm"`.
void bringCircuit(const Module& circuit, const syntax::Identifier& name, Module& importer,
                  Workspace& workspace);

}  // namespace pqm::load
