#pragma once

// `box`.

#include <utility>

#include "semantics/machine/machine.hpp"
#include "semantics/machine/transitions/excursion.hpp"

namespace pqm {

template <typename D>
void Machine<D>::start(const core::term::Box& box, const core::Term& term) {
  frames_.push({Frame::Kind::BoxSizes, 0, &term});
  if (box.prototype == nullptr) return give({});
  proceedTo(box.prototype);
}

template <typename D>
void Machine<D>::startBoxedTerm(const core::Term& term) {
  domain_.step(Rule::BoxOpen);
  shift(std::get<core::term::Box>(term.node).operand, Frame::Kind::Box);
}

template <typename D>
void Machine<D>::openBox(const core::Term& term) {
  domain_.step(Rule::BoxSub);
  domain_.openBox();
  if constexpr (D::kSymbolic) domain_.boxing(result_);
  ++openBoxes_;
  frames_.top().kind = Frame::Kind::BoxFunction;
  domain_.step(Rule::AppSplit);
  call(std::exchange(result_, {}), {}, term);
}

template <typename D>
void Machine<D>::callBoxedFunction(const core::Term& term) {
  domain_.step(Rule::AppShift);
  Value function = std::move(result_);
  Value prototype = operands_.pop();
  if (std::get<core::term::Box>(term.node).prototype == nullptr) {
    const core::Function& code = domain_.functionOf(function);
    if (code.prototype == nullptr)
      fail(Code::Unsupported, term.span, "the boxed function does not state its input");
    const Excursion excursion(*this);
    openActivation(code.slotCount, {});
    domain_.loadCaptures(Value(function), slots_.from(base_));
    prototype = evaluate(*code.prototype);
  }
  frames_.top().kind = Frame::Kind::Sub;
  give(domain_.boxInputs(prototype));
  domain_.step(Rule::AppJoin);
  call(std::move(function), std::exchange(result_, {}), term);
}

template <typename D>
void Machine<D>::closeBox() {
  join(Rule::BoxClose);
  --openBoxes_;
  give(domain_.closeBox(std::move(result_)));
}

}  // namespace pqm
