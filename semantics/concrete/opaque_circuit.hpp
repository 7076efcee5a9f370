#pragma once

#include <optional>
#include <span>

#include "semantics/concrete/circuit.hpp"

namespace pqm::concrete {

/// The circuit of a `gate` item or of an entry's argument; nothing if no circuit has the costs stated for the
/// latter. Those of its costs that are read from an `unstated` parameter are first raised as far as need be.
std::optional<Value> makeOpaqueCircuit(const core::term::OpaqueCircuit& circuit,
                                       std::span<const Value> operands, std::span<const core::Slot> unstated,
                                       GateTable& table);

}  // namespace pqm::concrete
