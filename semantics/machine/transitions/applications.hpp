#pragma once

// The terms with two parts: a call, the application of a circuit, and a pair.

#include <utility>

#include "semantics/machine/machine.hpp"

namespace pqm {

template <typename D>
void Machine<D>::start(const core::term::Call& call, const core::Term& term) {
  domain_.step(Rule::AppSplit);
  if (descend(call.function, Frame::Kind::FArg, term)) startArgument(call);
}

template <typename D>
void Machine<D>::startArgument(const core::term::Call& call) {
  domain_.step(Rule::AppShift);
  shift(call.argument, Frame::Kind::FApp);
}

template <typename D>
void Machine<D>::finishCall(const core::Term& term) {
  join(Rule::AppJoin);
  call(operands_.pop(), std::exchange(result_, {}), term);
}

template <typename D>
void Machine<D>::start(const core::term::Apply& apply, const core::Term& term) {
  domain_.step(Rule::ApplySplit);
  if (descend(apply.circuit, Frame::Kind::ALabel, term)) startWires(apply);
}

template <typename D>
void Machine<D>::startWires(const core::term::Apply& apply) {
  domain_.step(Rule::ApplyShift);
  shift(apply.argument, Frame::Kind::ACirc);
}

template <typename D>
void Machine<D>::finishApply(const core::Term& term) {
  join(Rule::ApplyJoin);
  give(domain_.apply(operands_.pop(), std::move(result_), term));
}

template <typename D>
void Machine<D>::start(const core::term::Pair& pair, const core::Term& term) {
  if (!pair.isValue) domain_.step(Rule::TupleSplit);
  if (descend(pair.first, Frame::Kind::TRight, term)) startSecond(pair);
}

template <typename D>
void Machine<D>::startSecond(const core::term::Pair& pair) {
  if (!pair.isValue) domain_.step(Rule::TupleShift);
  if (shift(pair.second, Frame::Kind::TLeft)) finishPair(pair);
}

template <typename D>
void Machine<D>::finishPair(const core::term::Pair& pair) {
  if (!pair.isValue) domain_.step(Rule::TupleJoin);
  frames_.pop();
  give(domain_.pair(operands_.pop(), std::move(result_)));
}

}  // namespace pqm
