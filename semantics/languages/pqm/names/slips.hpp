#pragma once

#include <vector>

#include "semantics/languages/pqm/syntax/items.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::names {

/// Warnings for arithmetic that is well typed, but means something else on naturals than it does in Python.
std::vector<Diagnostic> slipsIn(const syntax::Def& def);

}  // namespace pqm::names
