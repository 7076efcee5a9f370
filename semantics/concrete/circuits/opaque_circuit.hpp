#pragma once

#include <optional>
#include <span>

#include "semantics/concrete/circuits/circuit.hpp"

namespace pqm::concrete {

/// The circuit of a `gate` item or of an entry's argument; nothing if no circuit has the costs stated for the
/// latter. An unstated cost is the least that fits the others.
std::optional<Value> makeOpaqueCircuit(const core::term::OpaqueCircuit& circuit,
                                       std::span<const Value> operands, const Span& origin, GateTable& table);

}  // namespace pqm::concrete
