#pragma once

// Which gate of OpenQASM does what one of ours does.

#include <cstdint>
#include <string>
#include <string_view>

#include "semantics/concrete/circuit_observer.hpp"

namespace pqm {

enum class QasmVersion : std::uint8_t { Two, Three };

struct QasmGate {
  /// Modifiers, name and angles. Its operands are the controls, then the targets.
  std::string call;
  /// The `gate` statement that it needs, if the version's library lacks it.
  std::string_view definition;
};

/// Exact, with any controls; without them, up to a global phase. Throws an `unsupported` error that names the
/// gate.
QasmGate qasmGateFor(const GateOperation& gate, QasmVersion version);

}  // namespace pqm
