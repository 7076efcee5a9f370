#pragma once

// What the reports say of an explanation, in any format.

#include <string>
#include <string_view>
#include <vector>

#include "analyzer/explain/explanation.hpp"

namespace pqm::explain {

// The spellings that JSON uses.
std::string_view nameOf(Site::Kind kind);
std::string_view nameOf(Register::Kind kind);

}  // namespace pqm::explain
