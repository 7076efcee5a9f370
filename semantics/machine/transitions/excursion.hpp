#pragma once

// Running the machine from inside one of its own transitions.

#include <utility>

#include "semantics/machine/machine.hpp"

namespace pqm {

/// A run of the machine on top of whatever it was doing.
template <typename D>
class Machine<D>::Excursion {
 public:
  explicit Excursion(Machine& machine)
      : machine_(machine),
        floor_(std::exchange(machine.floor_, machine.frames_.size())),
        operands_(machine.operands_.size()),
        slots_(machine.slots_.size()),
        base_(machine.base_),
        openBoxes_(machine.openBoxes_) {}
  Excursion(const Excursion&) = delete;
  Excursion& operator=(const Excursion&) = delete;
  ~Excursion() {
    machine_.frames_.shrinkTo(std::exchange(machine_.floor_, floor_));
    machine_.operands_.shrinkTo(operands_);
    machine_.slots_.shrinkTo(slots_);
    machine_.base_ = base_;
    machine_.openBoxes_ = openBoxes_;
  }

 private:
  Machine& machine_;
  std::size_t floor_;
  std::size_t operands_;
  std::size_t slots_;
  std::size_t base_;
  std::size_t openBoxes_;
};

}  // namespace pqm
