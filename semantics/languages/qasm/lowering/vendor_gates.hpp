#pragma once

// The gates that vendors' files use without defining them. Each lookup gives null for any other name.

#include <string_view>

#include "semantics/languages/qasm/lowering/library.hpp"

namespace pqm::qasm {

/// It includes those that Braket shares with the standard library.
const LibraryGate* braketGateNamed(std::string_view name);
/// What `hqslib1.inc` adds to the standard library.
const LibraryGate* quantinuumGateNamed(std::string_view name);
const LibraryGate* olderQiskitGateNamed(std::string_view name);

}  // namespace pqm::qasm
