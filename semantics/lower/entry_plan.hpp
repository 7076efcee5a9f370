#pragma once

#include "semantics/lower/term_builder.hpp"
#include "semantics/syntax/items.hpp"

namespace pqm::lower {

/// Gives a lowered definition its `core::EntryPlan`, or the reason why it has none.
void planEntry(syntax::Def& def, Output& output);

}  // namespace pqm::lower
