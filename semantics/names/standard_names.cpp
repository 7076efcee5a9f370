#include "semantics/names/standard_names.hpp"

#include <algorithm>

#include "semantics/load/embedded.hpp"
#include "semantics/source/text.hpp"
#include "semantics/syntax/parser.hpp"

namespace pqm::names {
namespace {

bool definesName(const load::EmbeddedFile& embedded, std::string_view name) {
  if (embedded.bytes.find(name) == std::string_view::npos) return false;
  const SourceFile file(std::string(embedded.name), std::string(embedded.bytes));
  syntax::Tree tree;
  syntax::Items items;
  for (syntax::Parser parser(file, tree); !parser.atEnd();) parser.addItem(items);
  return std::any_of(items.defs.begin(), items.defs.end(),
                     [&](const syntax::Def* def) { return def->name.text == name; });
}

}  // namespace

std::string adviceOnStandardName(std::string_view name) {
  // Such names are the library's own helpers.
  if (name.starts_with('_')) return {};
  for (const load::EmbeddedFile& file : load::embeddedFiles()) {
    if (!file.name.starts_with("std/") || !definesName(file, name)) continue;
    const std::string path(file.name.substr(0, file.name.rfind('.')));
    return "the standard library has it: add " + ticked("import \"" + path + "\"");
  }
  return {};
}

}  // namespace pqm::names
