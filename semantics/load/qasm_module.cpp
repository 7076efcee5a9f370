#include "semantics/load/qasm_module.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <system_error>
#include <tuple>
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
/// the files that use it are compiled, and it takes a variable for the definition that it hides.
class Mentions {
 public:
  enum class FileId : std::size_t {};
  struct Name {
    std::string_view text;
    /// Absent if it is predefined.
    std::optional<FileId> file;

    bool operator<(const Name& other) const {
      return std::tie(text, file) < std::tie(other.text, other.file);
    }
  };

  explicit Mentions(const Module& program) {
    scan(*program.file, program.language);
    // Scanning a file may add others.
    for (std::size_t scanned = 0; scanned < imported_.size();) {
      const SourceFile& file = imported_[scanned++];
      scan(file, languageOf(file.name()).value_or(Language::Pqm));
    }
  }

  FileId idOf(const std::string& path) {
    std::error_code error;
    const std::filesystem::path canonical = std::filesystem::canonical(path, error);
    return ids_.emplace(error ? path : canonical.string(), FileId{ids_.size()}).first->second;
  }

  /// The names, and the definitions that mention one of them, however indirectly.
  std::set<Name> reaching(std::vector<Name> names) const {
    std::set<Name> found(names.begin(), names.end());
    while (!names.empty()) {
      const Name used = names.back();
      names.pop_back();
      const auto [first, last] = users_.equal_range(used.text);
      for (auto entry = first; entry != last; ++entry) {
        const Name& user = entry->second;
        const bool isVisible =
            !used.file || used.file == user.file || imports_.contains({*user.file, *used.file});
        if (isVisible && found.insert(user).second) names.push_back(user);
      }
    }
    return found;
  }

 private:
  void scan(const SourceFile& file, Language language) {
    using K = syntax::TokenKind;
    const FileId id = idOf(file.name());
    syntax::Lexer lexer(file, language);
    std::string_view definition;
    K before = K::End;
    for (syntax::Token token = lexer.next(); token.kind != K::End && token.kind != K::PastTokenLimit;
         token = lexer.next()) {
      if (before == K::Import && token.kind == K::String) {
        addImport(id, {token.text().substr(1, token.text().size() - 2), token.span});
      } else if (before == K::Def || before == K::Margin) {
        definition = token.text();
      } else if (token.startsItem()) {
        definition = {};
      } else if (token.kind == K::Name && !definition.empty()) {
        users_.emplace(token.text(), Name{definition, id});
      }
      before = token.kind;
    }
  }

  void addImport(FileId importer, const syntax::Identifier& path) {
    try {
      const EmbeddedFile* standard = isStandardPath(path.text) ? &standardFile(path) : nullptr;
      const std::string name =
          standard != nullptr
              ? "built in: " + std::string(standard->name)
              : (std::filesystem::path(path.span.file->name()).parent_path() / path.text).string();
      const FileId firstUnknown{ids_.size()};
      const FileId id = idOf(name);
      imports_.emplace(importer, id);
      if (id != firstUnknown) return;
      imported_.emplace_back(name, standard != nullptr ? std::string(standard->bytes)
                                                       : decode(name, readImported(name, {}, kMaxFileBytes)));
    } catch (const DiagnosticError&) {
      // The loader reports it when it comes to this import.
    }
  }

  std::deque<SourceFile> imported_;
  std::map<std::string, FileId> ids_;
  std::set<std::pair<FileId, FileId>> imports_;
  std::multimap<std::string_view, Name> users_;
};

/// A circuit has no global phase, so its controlled form would lack a `Phase`. Only a definition that reaches
/// both the import and a control can bring the two together.
void refuseControlOfPhase(Span phase, const syntax::Identifier& name, const Workspace& workspace) {
  using Name = Mentions::Name;
  Mentions mentions(firstModuleOf(workspace));
  const std::set<Name> controlling = mentions.reaching({Name{"controlled"}, Name{"with_control"}});
  for (const Name& user : mentions.reaching({Name{name.text, mentions.idOf(name.span.file->name())}})) {
    if (!controlling.contains(user)) continue;
    throw DiagnosticError(
        {.code = Code::Unsupported,
         .span = phase,
         .message = "a control on an imported file with a global phase is not supported, and " +
                    ticked(user.text) + " may put one on " + ticked(name.text),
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
