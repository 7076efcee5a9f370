#pragma once

#include "semantics/concrete/circuits/circuit.hpp"
#include "semantics/machine/machine.hpp"

namespace pqm::concrete {

class Domain;

/// Watches a run from inside, once it has begun. A tail call then keeps its caller, so the machine's stack
/// shows every call in progress. An exception of the inspector's own ends the run, and passes through it.
class Inspector {
 public:
  Inspector() = default;
  Inspector(const Inspector&) = delete;
  Inspector& operator=(const Inspector&) = delete;
  virtual ~Inspector() = default;

  /// Comes first. Both live as long as the run.
  virtual void attach(const Machine<Domain>& machine, GateTable& gates) = 0;
  /// The function's parameter is bound.
  virtual void entered(const core::Function& function) = 0;
  virtual void returned() = 0;
  virtual void openedBox() = 0;
  virtual void closedBox(const Circuit& circuit) = 0;
  /// To the innermost open box, or else to the run.
  virtual void addedInputs(const Value& /*wires*/) {}
  /// `live` counts the wires of the innermost open box, or else of the run.
  virtual void applying(const Circuit& circuit, const WireCounts& live, const core::Term& term) = 0;
};

}  // namespace pqm::concrete
