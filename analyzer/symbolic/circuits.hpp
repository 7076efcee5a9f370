#pragma once

// Circuits as symbolic values: their summaries, and what inverting, controlling and applying them does.

#include <span>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// `parameter` is the number of controls of `MCX` and `MCZ`; the other gates' costs do not depend on theirs.
Value gateCircuit(GateKind kind, Expr parameter);
Value statedCircuit(const core::term::OpaqueCircuit& stated, std::span<const Value> operands,
                    const Span& span, Path& path);

Value inverseOf(const Circuit& circuit);
Value controlledForm(const Circuit& circuit, const Span& span, Path& path);
Value conditionalForm(const Circuit& circuit);
/// With every wire of a layout of bits as a condition.
Value conditionalForm(const Circuit& circuit, const Value& bits, Cond facts);
Value barrierOn(const Value& layout, Cond facts);

void ensureFit(const Circuit& circuit, const Value& argument, const Span& span, Path& path);
/// Charges the circuit to the path, and gives its outputs.
Value applyCircuit(const Circuit& circuit, Path& path);

}  // namespace pqm::symbolic
