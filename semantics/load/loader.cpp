#include "semantics/load/loader.hpp"

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "semantics/languages/pq/parser.hpp"
#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/load/built_in.hpp"
#include "semantics/load/definitions.hpp"
#include "semantics/load/metrics.hpp"
#include "semantics/load/qasm_module.hpp"
#include "semantics/source/decode.hpp"
#include "semantics/source/limits.hpp"

namespace pqm::load {
namespace {

/// The same for every way to spell a file's path, links included. It is absolute, unlike a built-in file's.
std::string identityOf(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  const std::filesystem::path canonical = std::filesystem::weakly_canonical(absolute, error);
  return (error ? absolute : canonical).string();
}

/// The shortest spelling of a path that still names the same file; `..` after a link does not cancel it.
std::string tidied(const std::filesystem::path& path) {
  const std::filesystem::path normal = path.lexically_normal();
  return (identityOf(normal) == identityOf(path) ? normal : path).string();
}

template <typename Parser>
void parseItems(Module& module, Workspace& workspace) {
  Parser parser(*module.file, workspace.tree);
  while (!parser.atEnd() && !workspace.hasGivenUp()) {
    if (!workspace.attempt([&] { parser.addItem(module.items); })) parser.recover();
  }
}

void readModule(Module& module, Workspace& workspace) {
  switch (module.language) {
    case Language::Pqm: parseItems<syntax::Parser>(module, workspace); break;
    case Language::Pq: parseItems<pq::Parser>(module, workspace); break;
    case Language::Qasm: compileQasm(module, workspace); break;
  }
}

}  // namespace

const Module* Loader::load(const std::string& name, std::string_view bytes, Language language) {
  return compile({name, {identityOf(name), language}}, bytes, {});
}

const Module* Loader::compile(const Source& source, std::string_view bytes, Span requestedAt) {
  Module& module = workspace_.modules.emplace_back(Module{.language = source.key.language});
  workspace_.attempt([&] {
    module.file = &workspace_.files.emplace_back(
        source.name, decode(source.name, bytes, requestedAt, mostBytesOf(module.language)));
    readModule(module, workspace_);
  });
  if (module.language != Language::Qasm) {
    bringImports(source, module);
    // After an error, names may be missing, and every use of one would be another error.
    if (!workspace_.hasErrors()) compileDefinitions(module, workspace_);
    if (!workspace_.hasErrors()) compileMetrics(module, workspace_);
  }
  return workspace_.hasErrors() ? nullptr : &module;
}

void Loader::bringImports(const Source& source, Module& module) {
  importing_.push_back(source);
  if (module.language == Language::Pq && source.embedded == nullptr) {
    const EmbeddedFile& file = preludeFile();
    const Source prelude{"prelude.pq", {std::string(file.name), Language::Pq}, &file};
    workspace_.attempt([&] { bring(prelude, {}, module); });
  }
  for (const syntax::Import& import : module.items.imports) {
    workspace_.attempt([&] {
      const Source imported = locate(import, module);
      if (!import.circuit) return bring(imported, import.path.span, module);
      if (const Module* circuit = moduleOf(imported, import.path.span))
        bringCircuit(*circuit, *import.circuit, module, workspace_);
    });
  }
  importing_.pop_back();
}

Loader::Source Loader::locate(const syntax::Import& import, const Module& importer) {
  const syntax::Identifier& path = import.path;
  const std::optional<Language> language = import.circuit ? Language::Qasm : languageOf(path.text);
  if (import.circuit && languageOf(path.text).value_or(Language::Qasm) != Language::Qasm) {
    fail(Code::Syntax, import.circuit->span, "only an OpenQASM file is imported under a name",
         "write " + ticked("import \"" + std::string(path.text) + "\"") + " to get all its definitions");
  }
  if (!import.circuit && language == Language::Qasm) {
    fail(Code::Syntax, path.span, "an OpenQASM file is imported under a name",
         "write " + ticked("import name from \"" + std::string(path.text) + "\""));
  }
  if (!import.circuit && isStandardPath(path.text)) {
    const EmbeddedFile& file = standardFile(path);
    return {std::string(file.name), {std::string(file.name), Language::Pqm}, &file};
  }
  if (!language) {
    fail(Code::Io, path.span, "cannot tell the language of " + ticked(path.text),
         "the name of an imported file ends in `.pqm` or `.pq`");
  }
  const std::filesystem::path found = std::filesystem::path(importer.file->name()).parent_path() / path.text;
  return {tidied(found), {identityOf(found), *language}};
}

const Module* Loader::moduleOf(const Source& source, Span import) {
  const auto cycle = std::find_if(importing_.begin(), importing_.end(),
                                  [&](const Source& open) { return open.key == source.key; });
  if (cycle != importing_.end()) {
    std::string chain;
    for (auto link = cycle; link != importing_.end(); ++link) chain += ticked(link->name) + " imports ";
    fail(Code::Name, import, "imports form a cycle: " + chain + ticked(cycle->name),
         "move the definitions that these files share into a file of their own");
  }
  if (!loaded_.contains(source.key)) {
    if (importing_.size() > kMaxImportDepth) {
      fail(Code::Limit, import,
           "imports are nested more than " + std::to_string(kMaxImportDepth) + " files deep");
    }
    const std::string bytes = source.embedded != nullptr
                                  ? std::string(source.embedded->bytes)
                                  : readImported(source.name, import, mostBytesOf(source.key.language));
    const Module* compiled = compile(source, bytes, import);
    loaded_.emplace(source.key, compiled);
  }
  return loaded_.at(source.key);
}

void Loader::bring(const Source& source, Span import, Module& importer) {
  const Module* imported = moduleOf(source, import);
  if (imported == nullptr) return;
  for (syntax::Def* def : imported->ownDefinitions) importer.definitions.bring(def->name.text, def, import);
  for (const core::CustomMetric* metric : imported->ownMetrics) {
    if (importer.metrics.find(metric->name) != metric) importer.metricsInOrder.push_back(metric);
    importer.metrics.bring(metric->name, metric, import);
  }
}

}  // namespace pqm::load
