#pragma once

#include <span>

#include "analyzer/symbolic/values/value.hpp"
#include "semantics/circuit/gate_weights.hpp"

namespace pqm::symbolic {

enum class Direction : std::uint8_t { Forwards, Backwards };

/// How long a circuit holds its wires if it is taken as one block. `direction` and `controls` come from the
/// boxes around it; what was done to the value itself is in its counts already.
///
/// It is exact for a predefined gate, a `gate` item and a chain, in any form, and an upper bound for any
/// other circuit. If the weights mention `TwoQubitGates`, the circuit's domain must count those.
Expr blockLength(const Circuit& circuit, const GateWeights& weights, Direction direction,
                 std::span<const WireKind> controls);

}  // namespace pqm::symbolic
