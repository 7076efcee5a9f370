#pragma once

// Advice on names that people bring from other languages. Each is empty if we cannot tell what is meant.

#include <string_view>

namespace pqm::names {

/// For another name of a counted gate.
std::string_view adviceOnForeignGate(std::string_view name);

/// For any name in an expression, gates included.
std::string_view adviceOnForeignName(std::string_view name);

}  // namespace pqm::names
