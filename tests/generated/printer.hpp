#pragma once

#include <string>

#include "tests/generated/tree.hpp"

namespace pqm::generated {

/// Source text, indented, with brackets around an expression wherever its hole does not delimit it.
std::string print(const Node& node);

}  // namespace pqm::generated
