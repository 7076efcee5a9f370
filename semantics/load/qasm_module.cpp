#include "semantics/load/qasm_module.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "semantics/languages/pqm/types/predefined_types.hpp"

namespace pqm::load {

using types::Kind;
using types::Type;

namespace {

Type* circuitTypeOf(const qasm::Translation& program, types::TypeStore& store) {
  std::vector<Type*> registers;
  for (const qasm::Translation::Wires& wires : program.wires) {
    Type* wire = store.make(wires.kind == WireKind::Qubit ? Kind::Qubit : Kind::Bit);
    registers.push_back(wires.isRegister ? store.make(Kind::List, wire) : wire);
  }
  Type* all = store.tuple(registers, Language::Pqm);
  Type* circuit = store.make(Kind::Circ, all, all);

  std::vector<Type*> inputs;
  for (const core::Parameter& parameter : program.main->entry->parameters)
    inputs.push_back(types::typeOf(parameter, store));
  return inputs.empty() ? circuit : store.make(Kind::Function, store.tuple(inputs, Language::Pqm), circuit);
}

/// The file that the user named.
const Module& firstModuleOf(const Workspace& workspace) {
  return *std::find_if(workspace.modules.begin(), workspace.modules.end(),
                       [](const Module& module) { return module.file != nullptr; });
}

}  // namespace

void compileQasm(Module& module, Workspace& workspace) {
  const qasm::ReadAs readAs =
      &module == &firstModuleOf(workspace) ? qasm::ReadAs::Program : qasm::ReadAs::Import;
  qasm::Translation& program = module.translation = qasm::translate(*module.file, readAs, workspace.files);
  workspace.diagnostics.insert(workspace.diagnostics.end(), program.warnings.begin(), program.warnings.end());
  workspace.declaredGates.merge(program.opaqueGates);
  syntax::Def* main = workspace.tree.def({program.main->name, program.main->span}, Language::Qasm);
  main->lowered = program.main;
  // A budget's limit may name definitions, and this one has no use there.
  main->type = workspace.types.make(Kind::Unit);
  module.definitions.define(main->name.text, main);
  module.ownDefinitions.push_back(main);
}

void bringCircuit(const Module& circuit, const syntax::Identifier& name, Module& importer,
                  Workspace& workspace) {
  const qasm::Translation& program = circuit.translation;
  if (program.whyNoCircuit) {
    Diagnostic refusal = *program.whyNoCircuit;
    refusal.notes.push_back({name.span, "the file is imported as a circuit here"});
    throw DiagnosticError(std::move(refusal));
  }

  syntax::Def* def = workspace.tree.def(name, Language::Pqm);
  def->type = circuitTypeOf(program, workspace.types);
  def->lowered = &(*workspace.output.arena.definition() = *program.main);
  def->lowered->name = std::string(name.text);
  importer.definitions.bring(name.text, def, name.span);
}

}  // namespace pqm::load
