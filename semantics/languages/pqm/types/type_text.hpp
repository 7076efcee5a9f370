#pragma once

#include <string>

#include "semantics/languages/pqm/types/stated.hpp"
#include "semantics/languages/pqm/types/type.hpp"

namespace pqm::types {

/// A type as a user of `language` would write it, with `_` for what is not known. A vast one is cut short.
std::string textOf(Type* type, Language language, const Stated& stated = {});

}  // namespace pqm::types
