#pragma once

// The count of gates on two or more qubits. Names do not give it, so it is a counter of its own, and a domain
// keeps it only on request.

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

inline constexpr Unnamed kTwoQubitGates{Metric::TwoQubitGates};

// Each gives the circuit with that counter set.

Value gateWithTwoQubitCount(Circuit gate, Cond facts);
/// Of a `gate` item or an unknown circuit.
Value statedWithTwoQubitCount(Circuit stated, const Span& span, Path& path);
Value controlledWithTwoQubitCount(Circuit controlled);

}  // namespace pqm::symbolic
