#pragma once

// Blocks and `let`.

#include <tuple>
#include <utility>

#include "semantics/machine/machine.hpp"
#include "semantics/machine/patterns.hpp"

namespace pqm {

template <typename D>
void Machine<D>::start(const core::term::Sequence& /*sequence*/, const core::Term& term) {
  startStatement(term, 0);
}

/// `let x = M in N` takes the steps of `(\x. N) M`.
template <typename D>
void Machine<D>::startStatement(const core::Term& term, std::size_t index) {
  using enum core::term::Statement::Kind;
  const auto& sequence = std::get<core::term::Sequence>(term.node);
  if (index == sequence.statements.size()) {
    proceedTo(sequence.result);
    return;
  }
  const core::term::Statement& statement = sequence.statements[index];
  control_ = statement.value;
  if (statement.kind == Run) {
    domain_.step(Rule::SeqSplit);
  } else if (statement.kind == Let && isName(*statement.pattern)) {
    domain_.step(Rule::AppSplit);
    domain_.step(Rule::AppShift);
  } else if (statement.kind == Let) {
    domain_.step(Rule::LetSplit);
  }
  descend(statement.value, Frame::Kind::Let, term, index);
}

/// `let (a, b, c) = M in N` takes the steps of `let (a, t) = M in let (b, c) = t in N`.
template <typename D>
void Machine<D>::finishStatement(const core::Term& term, std::size_t index) {
  using enum core::term::Statement::Kind;
  const core::term::Statement& statement = std::get<core::term::Sequence>(term.node).statements[index];
  if (statement.kind == Run) {
    domain_.step(Rule::SeqJoin);
  } else if (statement.kind == Let) {
    domain_.step(isName(*statement.pattern) ? Rule::AppJoin : Rule::LetJoin);
    for (std::size_t parts = tupleSize(*statement.pattern); parts > 2; --parts) {
      domain_.step(Rule::LetSplit);
      domain_.step(Rule::LetJoin);
    }
  }
  frames_.pop();
  if constexpr (D::kSymbolic) {
    if (statement.kind == Let && isName(*statement.pattern))
      domain_.noteName(statement.pattern->span, result_);
  }
  if (statement.kind != Run) bind(*statement.pattern, std::move(result_));
  startStatement(term, index + 1);
}

template <typename D>
void Machine<D>::bind(const core::Pattern& pattern, Value&& value) {
  // Nearly every gate's wires go back to one name or to two.
  const auto* pair = std::get_if<core::pattern::Pair>(&pattern.node);
  if (isName(pattern)) {
    slot(slotOf(pattern)) = std::move(value);
    return;
  }
  if (pair != nullptr && isName(*pair->first) && isName(*pair->second)) {
    std::tie(slot(slotOf(*pair->first)), slot(slotOf(*pair->second))) = domain_.unpair(std::move(value));
    return;
  }
  if (!isIrrefutable(pattern))
    domain_.ensure(matches(domain_, pattern, value), {Hazard::NoMatch, pattern.span});
  destructure(domain_, pattern, std::move(value), activation());
}

}  // namespace pqm
