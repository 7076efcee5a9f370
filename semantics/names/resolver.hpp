#pragma once

#include <span>

#include "semantics/names/item_scope.hpp"
#include "semantics/syntax/tree.hpp"

namespace pqm::names {

// These say what each name means, and throw `DiagnosticError` at the first that means nothing. They also
// refuse syntax that is nested too deeply, so later passes may recurse freely.

/// Also lists the definitions that `def` uses.
void resolve(syntax::Def& def, const ItemScope<syntax::Def>& definitions, syntax::Tree& tree);

/// For a budget or an assumption, which sees an entry's parameters.
void resolve(syntax::Expr& query, std::span<syntax::Binding* const> parameters,
             const ItemScope<syntax::Def>& definitions, syntax::Tree& tree);

}  // namespace pqm::names
