#include "semantics/load/built_in.hpp"

#include <algorithm>

#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::load {
namespace {

constexpr std::string_view kStandardExtension = ".pqm";

const EmbeddedFile* embeddedNamed(std::string_view name) {
  const auto files = embeddedFiles();
  const auto found =
      std::find_if(files.begin(), files.end(), [&](const EmbeddedFile& file) { return file.name == name; });
  return found == files.end() ? nullptr : &*found;
}

/// `std/list`.
std::string importPathOf(const EmbeddedFile& file) {
  return std::string(file.name.substr(0, file.name.size() - kStandardExtension.size()));
}

bool definesName(const EmbeddedFile& embedded, std::string_view name) {
  if (embedded.bytes.find(name) == std::string_view::npos) return false;
  const SourceFile file(std::string(embedded.name), std::string(embedded.bytes));
  syntax::Tree tree;
  syntax::Items items;
  for (syntax::Parser parser(file, tree); !parser.atEnd();) parser.addItem(items);
  return std::any_of(items.defs.begin(), items.defs.end(),
                     [&](const syntax::Def* def) { return def->name.text == name; });
}

}  // namespace

const EmbeddedFile& preludeFile() { return *embeddedNamed("pq/prelude.pq"); }

bool isStandardPath(std::string_view path) { return path.starts_with("std/"); }

const EmbeddedFile& standardFile(const syntax::Identifier& path) {
  std::string name(path.text);
  if (!name.ends_with(kStandardExtension)) name += kStandardExtension;
  if (const EmbeddedFile* file = embeddedNamed(name)) return *file;
  std::string paths;
  for (const EmbeddedFile& file : embeddedFiles()) {
    if (isStandardPath(file.name)) paths += (paths.empty() ? "" : ", ") + ticked(importPathOf(file));
  }
  fail(Code::Io, path.span, "the standard library has no " + ticked(path.text), "it has " + paths);
}

std::string adviceOnStandardName(std::string_view name) {
  // Such names are the library's own helpers.
  if (name.starts_with('_')) return {};
  for (const EmbeddedFile& file : embeddedFiles()) {
    if (isStandardPath(file.name) && definesName(file, name))
      return "the standard library has it: add " + ticked("import \"" + importPathOf(file) + "\"");
  }
  return {};
}

}  // namespace pqm::load
