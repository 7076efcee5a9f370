#pragma once

#include <span>
#include <vector>

#include "semantics/concrete/circuits/circuit.hpp"

namespace pqm::concrete {

/// The predefined gates as circuit values. Each is made when a run first uses it.
class PredefinedGates {
 public:
  explicit PredefinedGates(GateTable& table) : table_(table), families_(predefinedGates().size()) {}

  /// Moves from `operands`.
  Value circuitOf(GateKind kind, std::span<Value> operands);

 private:
  struct Family {
    /// The gate itself, or a member whose body the others share.
    Value first;
    /// By parameter, where that is a small `Nat`; `()` until it is used.
    MeteredVector<Value> members;
  };

  Value makeGate(const GateInfo& info, Arity arity);

  GateTable& table_;
  std::vector<Family> families_;
};

}  // namespace pqm::concrete
