#pragma once

// What a predefined gate does, in the terms of a `GateOperation`.

#include "semantics/concrete/circuit_observer.hpp"
#include "semantics/concrete/values/value.hpp"

namespace pqm::concrete {

/// The gate that is left when a predefined gate's own controls and condition are taken off.
GateKind bareKind(GateKind kind);
GateKind inverseKind(GateKind kind);
/// Sets the angles and the order of an operation whose kind and direction are set.
void setParameters(GateOperation& gate, const Value& parameter);
/// The fourth angle of a `U` that has one; else 0.
double wholePhaseOf(GateKind kind, const Value& parameter);

}  // namespace pqm::concrete
