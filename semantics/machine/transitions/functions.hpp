#pragma once

// Entering and leaving the code of a function or of a `lift`.

#include <algorithm>
#include <utility>

#include "semantics/machine/machine.hpp"

namespace pqm {

template <typename D>
void Machine<D>::start(const core::term::Force& force, const core::Term& term) {
  domain_.step(Rule::ForceOpen);
  descend(force.operand, Frame::Kind::Force, term);
}

template <typename D>
void Machine<D>::finishForce(const core::Term& term) {
  join(Rule::ForceClose);
  call(std::exchange(result_, {}), {}, term);
}

template <typename D>
void Machine<D>::call(Value&& closure, Value&& argument, const core::Term& term) {
  if constexpr (D::kSymbolic) {
    give(domain_.call(closure, argument, term));
  } else {
    enter(std::move(closure), std::move(argument), term);
  }
}

template <typename D>
void Machine<D>::enter(Value&& closure, Value&& argument, const core::Term& term) {
  const core::Function& function = domain_.functionOf(closure);
  domain_.enteringFunction(slots_.size() + frames_.size());
  if (frames_.size() > floor_ && frames_.top().kind == Frame::Kind::Return && !watchesCalls()) {
    frames_.top().term = &term;
    slots_.shrinkTo(base_);
  } else {
    frames_.push({Frame::Kind::Return, base_, &term});
  }
  openActivation(function.slotCount, {});
  domain_.loadCaptures(std::move(closure), slots_.from(base_));
  if (function.parameter != nullptr) bind(*function.parameter, std::move(argument));
  control_ = function.body;
  if constexpr (!D::kSymbolic) {
    if (watchesCalls()) domain_.entered(function);
  }
}

template <typename D>
void Machine<D>::leave() {
  slots_.shrinkTo(std::exchange(base_, frames_.pop().index));
  if constexpr (!D::kSymbolic) {
    if (watchesCalls()) domain_.returned();
  }
}

template <typename D>
void Machine<D>::openActivation(std::uint32_t slotCount, std::span<const Value> first) {
  base_ = slots_.size();
  slots_.pushDefaults(std::max<std::size_t>(slotCount, first.size()));
  std::copy(first.begin(), first.end(), activation());
}

}  // namespace pqm
