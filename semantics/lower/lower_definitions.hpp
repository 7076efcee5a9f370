#pragma once

#include "semantics/lower/term_builder.hpp"
#include "semantics/syntax/items.hpp"

namespace pqm::lower {

/// Gives each of the checked definitions its `core::Definition`.
void lowerDefinitions(const syntax::DefGroup& group, Output& output);

}  // namespace pqm::lower
