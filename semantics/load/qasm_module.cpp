#include "semantics/load/qasm_module.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "semantics/load/built_in.hpp"
#include "semantics/source/decode.hpp"
#include "semantics/source/text.hpp"
#include "semantics/syntax/lexer.hpp"
#include "semantics/types/predefined_types.hpp"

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

/// Which definitions of a program mention which names. It goes by the text, since an import is brought before
/// the files that use it are compiled, and it ignores scopes, which can only add mentions.
class Mentions {
 public:
  explicit Mentions(const Module& program) {
    scan(*program.file, program.language);
    // Scanning a file may add others.
    for (std::size_t scanned = 0; scanned < imported_.size();) {
      const SourceFile& file = imported_[scanned++];
      scan(file, languageOf(file.name()).value_or(Language::Pqm));
    }
  }

  /// The names, and the definitions that mention one of them, however indirectly.
  std::set<std::string_view> reaching(std::vector<std::string_view> names) const {
    std::set<std::string_view> found(names.begin(), names.end());
    while (!names.empty()) {
      const auto [first, last] = users_.equal_range(names.back());
      names.pop_back();
      for (auto user = first; user != last; ++user) {
        if (found.insert(user->second).second) names.push_back(user->second);
      }
    }
    return found;
  }

 private:
  void scan(const SourceFile& file, Language language) {
    using enum syntax::TokenKind;
    syntax::Lexer lexer(file, language);
    std::string_view definition;
    syntax::TokenKind before = End;
    for (syntax::Token token = lexer.next(); token.kind != End && token.kind != PastTokenLimit;
         token = lexer.next()) {
      if (before == Import && token.kind == String) {
        addImported({token.text().substr(1, token.text().size() - 2), token.span});
      } else if (before == Def || before == Margin) {
        definition = token.text();
      } else if (token.startsItem()) {
        definition = {};
      } else if (token.kind == Name && !definition.empty()) {
        users_.emplace(token.text(), definition);
      }
      before = token.kind;
    }
  }

  void addImported(const syntax::Identifier& path) {
    try {
      if (isStandardPath(path.text)) {
        const EmbeddedFile& file = standardFile(path);
        if (seen_.emplace(file.name).second)
          imported_.emplace_back(std::string(file.name), std::string(file.bytes));
        return;
      }
      const std::string name = std::filesystem::path(path.span.file->name()).parent_path() / path.text;
      std::error_code error;
      if (seen_.insert(std::filesystem::canonical(name, error)).second)
        imported_.emplace_back(name, decode(name, readImported(name, {}, kMaxFileBytes)));
    } catch (const DiagnosticError&) {
      // The loader reports it when it comes to this import.
    }
  }

  std::deque<SourceFile> imported_;
  std::set<std::filesystem::path> seen_;
  std::multimap<std::string_view, std::string_view> users_;
};

/// A circuit has no global phase, so its controlled form would lack a `Phase`. Only a definition that reaches
/// both the import and a control can bring the two together.
void refuseControlOfPhase(Span phase, const syntax::Identifier& name, const Workspace& workspace) {
  const Mentions mentions(firstModuleOf(workspace));
  const std::set<std::string_view> controlling = mentions.reaching({"controlled", "with_control"});
  for (const std::string_view user : mentions.reaching({name.text})) {
    if (!controlling.contains(user)) continue;
    throw DiagnosticError(
        {.code = Code::Unsupported,
         .span = phase,
         .message = "a control on an imported file with a global phase is not supported, and " +
                    ticked(user) + " may put one on " + ticked(name.text),
         .help =
             "take the `gphase` out of the file; where the file is controlled, apply `Phase` to the control",
         .notes = {{name.span, "the file is imported as a circuit here"}}});
  }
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
  if (program.globalPhase) refuseControlOfPhase(*program.globalPhase, name, workspace);
  syntax::Def* def = workspace.tree.def(name, Language::Pqm);
  def->type = circuitTypeOf(program, workspace.types);
  def->lowered = &(*workspace.output.arena.definition() = *program.main);
  def->lowered->name = std::string(name.text);
  importer.definitions.bring(name.text, def, name.span);
}

}  // namespace pqm::load
