#pragma once

#include <cstdint>
#include <set>
#include <utility>

#include "semantics/languages/imperative/usage.hpp"

namespace pqm::qasm {

/// What all passes so far have learnt: of the variables, and of the physical qubits, which have no
/// declaration.
class Knowledge {
 public:
  imperative::Usage& of(Span declaration) { return usages_.of(declaration); }

  const std::set<std::uint32_t>& physicalQubits() const { return physicalQubits_; }
  /// Notes that the pass has acted on all of `physicalQubits`.
  void presumeNoMoreQubits() { presumesNoMoreQubits_ = true; }
  void learnPhysicalQubit(std::uint32_t number) {
    missedQubit_ = (physicalQubits_.insert(number).second && presumesNoMoreQubits_) || missedQubit_;
  }

  /// Whether all that the pass presumed was true. It also makes ready for the next.
  bool endPass() {
    presumesNoMoreQubits_ = false;
    const bool missedQubit = std::exchange(missedQubit_, false);
    return usages_.endPass() && !missedQubit;
  }

 private:
  imperative::Usages usages_;
  std::set<std::uint32_t> physicalQubits_;
  bool presumesNoMoreQubits_ = false;
  bool missedQubit_ = false;
};

}  // namespace pqm::qasm
