#pragma once

#include <span>
#include <string>
#include <string_view>

#include "semantics/languages/pqm/names/item_scope.hpp"
#include "semantics/languages/pqm/syntax/tree.hpp"

namespace pqm::names {

/// What lies outside the syntax that is being resolved.
struct Surroundings {
  const ItemScope<syntax::Def>& definitions;
  /// Says which import would bring an unknown name; empty if none is known to.
  std::string (*adviceOnImport)(std::string_view name);
};

// These say what each name means, and throw `DiagnosticError` at the first that means nothing. They also
// refuse syntax that is nested too deeply, so later passes may recurse freely.

/// Also lists the definitions that `def` uses.
void resolve(syntax::Def& def, const Surroundings& surroundings, syntax::Tree& tree);

/// For a budget or an assumption, which sees an entry's parameters.
void resolve(syntax::Expr& query, std::span<syntax::Binding* const> parameters,
             const Surroundings& surroundings, syntax::Tree& tree);

}  // namespace pqm::names
