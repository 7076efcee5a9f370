#pragma once

#include <string>
#include <string_view>

namespace pqm::names {

/// Names the import that brings a definition of the standard library; empty if it has none of this name.
std::string adviceOnStandardName(std::string_view name);

}  // namespace pqm::names
