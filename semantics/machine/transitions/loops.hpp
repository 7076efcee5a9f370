#pragma once

// Loops over a list, and over the rows of a batch.

#include <array>
#include <utility>

#include "semantics/machine/machine.hpp"
#include "semantics/machine/rows.hpp"

namespace pqm {

template <typename D>
void Machine<D>::start(const core::term::Loop& loop, const core::Term& term) {
  domain_.step(Rule::LoopOpen);
  descend(loop.list, Frame::Kind::LoopList, term);
}

/// While a loop runs, the operand stack holds the elements to come and, above them, the loop's value so far.
template <typename D>
void Machine<D>::startLoop(const core::Term& term) {
  const auto& loop = std::get<core::term::Loop>(term.node);
  if constexpr (D::kSymbolic) {
    frames_.pop();
    Value value = domain_.loop(loop, std::exchange(result_, {}), term);
    domain_.step(Rule::LoopClose);
    give(std::move(value));
  } else {
    const bool hasElement = stepOver(result_);
    keepResult();
    operands_.push(loop.collects ? domain_.compute(core::Operation::MakeList, {}, term) : Value());
    frames_.top().kind = Frame::Kind::LoopBody;
    iterate(term, hasElement);
  }
}

template <typename D>
void Machine<D>::continueLoop(const core::Term& term) {
  const bool hasElement = stepOver(operands_[operands_.size() - 2]);
  if (std::get<core::term::Loop>(term.node).collects) {
    std::array<Value, 2> operands{std::move(operands_.top()), std::move(result_)};
    operands_.top() = domain_.compute(core::Operation::Snoc, operands, term);
  }
  iterate(term, hasElement);
}

/// Takes the step that starts an iteration or ends the loop, and says whether it starts one.
template <typename D>
bool Machine<D>::stepOver(const Value& remaining) {
  const bool hasElement = !domain_.isPlainlyFalse(domain_.less(domain_.count(0), domain_.length(remaining)));
  domain_.step(hasElement ? Rule::LoopNext : Rule::LoopClose);
  return hasElement;
}

template <typename D>
void Machine<D>::iterate(const core::Term& term, bool hasElement) {
  if (hasElement) {
    return startIteration(std::get<core::term::Loop>(term.node),
                          domain_.peel(operands_[operands_.size() - 2], core::ListEnd::Front));
  }
  frames_.pop();
  give(operands_.pop());
  operands_.pop();
}

template <typename D>
void Machine<D>::startIteration(const core::term::Loop& loop, Value&& element) {
  bind(*loop.pattern, std::move(element));
  control_ = loop.body;
}

template <typename D>
void Machine<D>::start(const core::term::Batch& batch, const core::Term& term) {
  domain_.step(Rule::LoopOpen);
  domain_.step(batch.rows->size() > 0 ? Rule::LoopNext : Rule::LoopClose);
  startRow(term, 0);
}

template <typename D>
void Machine<D>::startRow(const core::Term& term, std::size_t index) {
  const core::GateBatch& batch = *std::get<core::term::Batch>(term.node).rows;
  if (index == batch.size()) return give({});
  const core::GateBatch::Row row = batch[index];
  loadRow(domain_, batch, row, activation());
  descend(row.body, Frame::Kind::Row, term, index);
}

template <typename D>
void Machine<D>::finishRow(const core::Term& term, std::size_t index) {
  const core::GateBatch& batch = *std::get<core::term::Batch>(term.node).rows;
  storeRow(domain_, batch, batch[index], activation());
  join(index + 1 < batch.size() ? Rule::LoopNext : Rule::LoopClose);
  startRow(term, index + 1);
}

}  // namespace pqm
