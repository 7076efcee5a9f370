#pragma once

// Walks over the wires of a value, from left to right. A layout is a value of which only the shape matters.

#include <functional>
#include <optional>

#include "semantics/concrete/values/value.hpp"

namespace pqm::concrete {

/// A number for each of the metrics that count wires.
struct WireCounts {
  Natural qubits;
  Natural bits;
  Natural width;

  const Natural& of(Metric metric) const {
    return metric == Metric::Qubits ? qubits : metric == Metric::Bits ? bits : width;
  }
  WireCounts operator-(const WireCounts& other) const {
    return {qubits - other.qubits, bits - other.bits, width - other.width};
  }
};

/// Takes no time for the length of a repeated element.
WireCounts countWires(const Value& layout);

struct LengthMismatch {
  Natural found;
  Natural expected;
};

/// Appends the wires of a value, up to the first list whose length is not the layout's.
std::optional<LengthMismatch> gatherWires(const Value& value, const Value& layout,
                                          MeteredVector<WireId>& wires);

/// The wires of any value, outside its functions, up to the most that it can have.
MeteredVector<Value> wiresIn(const Value& whole, std::size_t most);

/// Whether two layouts, of any types, are alike.
bool haveSameLayout(const Value& one, const Value& other);

/// A copy of a value with new wires in place of its own.
Value replaceWires(const Value& layout, const std::function<WireId(WireKind)>& makeWire);

}  // namespace pqm::concrete
