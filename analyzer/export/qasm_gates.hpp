#pragma once

// Which gate of OpenQASM does what one of ours does.

#include <cstdint>
#include <optional>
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

/// The name of a relative-phase Toffoli gate, which counts as opaque, if the version's library has it.
std::optional<std::string_view> qasmNameFor(const OpaqueOperation& circuit, QasmVersion version);

}  // namespace pqm
