#pragma once

#include <compare>
#include <cstdint>

#include "semantics/circuit/gate.hpp"
#include "semantics/concrete/values/heap.hpp"

namespace pqm::reference {

/// Names a wire end. Each circuit numbers its own labels, so all four semantics choose the same names.
struct Label {
  /// How many boxes its circuit is inside, which keeps it apart from the labels of the circuits around that.
  std::uint32_t level = 0;
  std::uint32_t number = 0;
  WireKind kind = WireKind::Qubit;

  auto operator<=>(const Label&) const = default;
};
using Labels = concrete::MeteredVector<Label>;

/// A gate ends the labels that it takes, and gives new ones.
struct Gate {
  GateKind kind;
  Labels inputs;
  Labels outputs;

  bool operator==(const Gate&) const = default;
};

/// A circuit with every gate written out.
struct Circuit {
  std::uint32_t level = 0;
  std::uint32_t labelCount = 0;
  Labels inputs;
  concrete::MeteredVector<Gate> gates;
  /// The free wire ends, in no particular order.
  Labels outputs;

  Label newLabel(WireKind kind) { return {level, labelCount++, kind}; }
  bool operator==(const Circuit&) const = default;
};

}  // namespace pqm::reference
