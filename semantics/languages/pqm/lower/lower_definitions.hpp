#pragma once

#include "semantics/languages/pqm/lower/term_builder.hpp"
#include "semantics/languages/pqm/syntax/items.hpp"

namespace pqm::lower {

/// Gives each of the checked definitions its `core::Definition`.
void lowerDefinitions(const syntax::DefGroup& group, Output& output);

}  // namespace pqm::lower
