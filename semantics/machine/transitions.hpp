#pragma once

// The machine's loop, and the ways into it. `transitions/` has the rules of each construct, and `frame.hpp`
// shows what each frame awaits.

#include <utility>

#include "semantics/machine/machine.hpp"
#include "semantics/machine/transitions/applications.hpp"
#include "semantics/machine/transitions/boxes.hpp"
#include "semantics/machine/transitions/branches.hpp"
#include "semantics/machine/transitions/excursion.hpp"
#include "semantics/machine/transitions/functions.hpp"
#include "semantics/machine/transitions/loops.hpp"
#include "semantics/machine/transitions/operators.hpp"
#include "semantics/machine/transitions/statements.hpp"
#include "semantics/machine/transitions/values.hpp"
#include "semantics/machine/visit.hpp"

namespace pqm {

template <typename D>
void Machine<D>::runEntry(const core::EntryPlan& plan, std::span<const Value> parameters) {
  const Excursion excursion(*this);
  openActivation(plan.slotCount, parameters);
  evaluate(*plan.prepare);
  domain_.beginRun();
  for (const core::Slot argument : plan.arguments) slot(argument) = domain_.input(std::move(slot(argument)));
  domain_.endRun(evaluate(*plan.call), *plan.call);
}

template <typename D>
auto Machine<D>::evaluateQuery(const core::Query& query, std::span<const Value> parameters) -> Value {
  const Excursion excursion(*this);
  openActivation(query.slotCount, parameters);
  control_ = query.term;
  return run();
}

template <typename D>
auto Machine<D>::evaluate(const core::Term& term) -> Value {
  const Excursion excursion(*this);
  control_ = &term;
  return run();
}

template <typename D>
auto Machine<D>::runClosure(Value closure, Value argument, const core::Term& call) -> Value {
  const Excursion excursion(*this);
  enter(std::move(closure), std::move(argument), call);
  return run();
}

template <typename D>
auto Machine<D>::runIteration(const core::term::Loop& loop, Value element) -> Value {
  const Excursion excursion(*this);
  domain_.step(Rule::LoopNext);
  startIteration(loop, std::move(element));
  return run();
}

template <typename D>
void Machine<D>::withActivation(std::span<const Value> slots, const std::function<void()>& run) {
  const Excursion excursion(*this);
  openActivation(0, slots);
  run();
}

template <typename D>
auto Machine<D>::run() -> Value {
  static_assert(MachineDomain<D>);
  while (true) {
    if (control_ != nullptr) {
      const core::Term& term = *control_;
      visitInline(term.node, [&](const auto& node) { this->start(node, term); });
    } else if (frames_.size() > floor_) {
      resume();
    } else {
      return std::move(result_);
    }
  }
}

template <typename D>
void Machine<D>::resume() {
  using enum Frame::Kind;
  // Field by field, as it was just written: one wide load of several narrow stores stalls the processor.
  const Frame frame(frames_.top().kind, frames_.top().index, frames_.top().term);
  const core::Term& term = *frame.term;
  switch (frame.kind) {
    case FArg: return startArgument(std::get<core::term::Call>(term.node));
    case FApp: return finishCall(term);
    case ALabel: return startWires(std::get<core::term::Apply>(term.node));
    case ACirc: return finishApply(term);
    case TRight: return startSecond(std::get<core::term::Pair>(term.node));
    case TLeft: return finishPair(std::get<core::term::Pair>(term.node));
    case Force: return finishForce(term);
    case BoxSizes: return startBoxedTerm(term);
    case Box: return openBox(term);
    case BoxFunction: return callBoxedFunction(term);
    case Sub: return closeBox();
    case Let: return finishStatement(term, frame.index);
    case Operand:
      return visitOperator(term, [&](const auto& node) { this->finishOperand(node, term, frame.index); });
    case If: return chooseBranch(term);
    case Case: return chooseArm(term);
    case LoopList: return startLoop(term);
    case LoopBody: return continueLoop(term);
    case PutBack: return putBack(term, frame.index);
    case Row: return finishRow(term, frame.index);
    case Return: return leave();
  }
}

}  // namespace pqm
