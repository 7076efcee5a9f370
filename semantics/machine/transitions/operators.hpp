#pragma once

// The terms that evaluate a list of operands, and then do one operation.

#include "semantics/machine/guards.hpp"
#include "semantics/machine/machine.hpp"
#include "semantics/machine/operands.hpp"
#include "semantics/machine/places.hpp"

namespace pqm {

template <typename D>
template <typename Operator>
void Machine<D>::start(const Operator& node, const core::Term& term) {
  const core::Term* first = operandAt(node, 0);
  if (first == nullptr) return operate(node, term, 0);
  domain_.step(Rule::OpSplit);
  if (descend(first, Frame::Kind::Operand, term)) finishOperand(node, term, 0);
}

template <typename D>
template <typename Operator>
void Machine<D>::finishOperand(const Operator& node, const core::Term& term, std::size_t index) {
  while (const core::Term* next = operandAt(node, ++index)) {
    domain_.step(Rule::OpShift);
    ++frames_.top().index;
    if (!shift(next, Frame::Kind::Operand)) return;
  }
  join(Rule::OpJoin);
  keepResult();
  operate(node, term, index);
}

template <typename D>
template <typename Operator>
void Machine<D>::operate(const Operator& node, const core::Term& term, std::size_t operandCount) {
  const std::size_t first = operands_.size() - operandCount;
  give(resultOf(node, operands_.from(first), term));
  operands_.shrinkTo(first);
}

/// The indices stay on the operand stack until the places are put back.
template <typename D>
void Machine<D>::operate(const core::term::Borrow& borrow, const core::Term& term, std::size_t operandCount) {
  takePlaces(domain_, borrow, operands_.from(operands_.size() - operandCount).data(), activation());
  descend(borrow.body, Frame::Kind::PutBack, term, operandCount);
}

template <typename D>
void Machine<D>::putBack(const core::Term& term, std::size_t indexCount) {
  join(Rule::PutBack);
  const std::size_t first = operands_.size() - indexCount;
  putPlacesBack(domain_, std::get<core::term::Borrow>(term.node), operands_.from(first).data(), activation());
  operands_.shrinkTo(first);
  give({});
}

template <typename D>
auto Machine<D>::resultOf(const core::term::Primitive& primitive, std::span<Value> operands,
                          const core::Term& term) -> Value {
  guardOperation<D>(domain_, primitive.operation, operands, term.span, insideBox());
  return domain_.compute(primitive.operation, operands, term);
}

template <typename D>
auto Machine<D>::resultOf(const core::term::Gate& gate, std::span<Value> operands, const core::Term& /*term*/)
    -> Value {
  return domain_.gate(gate.kind, operands);
}

template <typename D>
auto Machine<D>::resultOf(const core::term::OpaqueCircuit& circuit, std::span<Value> operands,
                          const core::Term& term) -> Value {
  return domain_.opaqueCircuit(circuit, operands, term);
}

template <typename D>
auto Machine<D>::resultOf(const core::term::CheckSize& size, std::span<Value> operands,
                          const core::Term& term) -> Value {
  domain_.ensureSize(slot(size.subject), size.path, domain_.asNat(operands[0]),
                     {Hazard::WrongLength, term.span});
  return {};
}

template <typename D>
auto Machine<D>::resultOf(const core::term::Require& require, std::span<Value> operands,
                          const core::Term& term) -> Value {
  domain_.ensure(domain_.asTruth(operands[0]), {hazardOf(require.rule), term.span, require.of});
  return {};
}

}  // namespace pqm
