#pragma once

#include "semantics/languages/pqm/lower/term_builder.hpp"
#include "semantics/languages/pqm/syntax/items.hpp"

namespace pqm::lower {

/// Gives a lowered definition its `core::EntryPlan`, or the reason why it has none.
void planEntry(syntax::Def& def, Output& output);

}  // namespace pqm::lower
