#pragma once

// Terms that are values already, and take no step.

#include <utility>

#include "semantics/machine/machine.hpp"

namespace pqm {

template <typename D>
auto Machine<D>::read(const core::term::Variable& variable) -> Value {
  // A symbolic domain runs code more than once from the same state, so it leaves values where they are.
  if (variable.lastUse && !D::kSymbolic) return std::move(slot(variable.slot));
  return slot(variable.slot);
}

template <typename D>
bool Machine<D>::proceedTo(const core::Term* part) {
  if (const auto* variable = std::get_if<core::term::Variable>(&part->node)) {
    start(*variable, *part);
  } else if (const auto* number = std::get_if<core::term::Nat>(&part->node)) {
    start(*number, *part);
  } else if (std::holds_alternative<core::term::Unit>(part->node)) {
    give({});
  } else {
    control_ = part;
    return false;
  }
  return true;
}

template <typename D>
void Machine<D>::start(const core::term::Variable& variable, const core::Term& /*term*/) {
  give(read(variable));
}

template <typename D>
void Machine<D>::start(const core::term::Global& global, const core::Term& term) {
  const core::Function& function = *global.definition->function;
  // A definition with parameters is a closure over nothing, and needs no activation.
  if (std::holds_alternative<core::term::Closure>(function.body->node)) {
    control_ = function.body;
  } else {
    call(domain_.closure(function, {}), {}, term);
  }
}

template <typename D>
void Machine<D>::start(const core::term::Unit& /*unit*/, const core::Term& /*term*/) {
  give({});
}

template <typename D>
void Machine<D>::start(const core::term::Bool& literal, const core::Term& /*term*/) {
  give(domain_.boolean(literal.value));
}

template <typename D>
void Machine<D>::start(const core::term::Nat& literal, const core::Term& /*term*/) {
  give(domain_.literal(literal.value));
}

template <typename D>
void Machine<D>::start(const core::term::Real& literal, const core::Term& /*term*/) {
  give(domain_.real(literal.value));
}

template <typename D>
void Machine<D>::start(const core::term::Closure& closure, const core::Term& /*term*/) {
  const std::size_t first = operands_.size();
  for (const core::term::Variable& capture : closure.captures) operands_.push(read(capture));
  give(domain_.closure(*closure.function, operands_.from(first)));
  operands_.shrinkTo(first);
}

template <typename D>
void Machine<D>::start(const core::term::Placeholder& placeholder, const core::Term& /*term*/) {
  give(domain_.placeholder(placeholder.kind));
}

template <typename D>
void Machine<D>::start(const core::term::Arbitrary& arbitrary, const core::Term& term) {
  give(domain_.arbitrary(arbitrary, term));
}

template <typename D>
void Machine<D>::start(const core::term::SizeOf& size, const core::Term& /*term*/) {
  give(domain_.natural(domain_.sizeAt(slot(size.subject), size.path)));
}

}  // namespace pqm
