#pragma once

// `if` and `case`.

#include <utility>

#include "semantics/machine/machine.hpp"
#include "semantics/machine/patterns.hpp"

namespace pqm {

template <typename D>
void Machine<D>::start(const core::term::If& branch, const core::Term& term) {
  domain_.step(Rule::IfSplit);
  descend(branch.condition, Frame::Kind::If, term);
}

template <typename D>
void Machine<D>::chooseBranch(const core::Term& term) {
  const auto& branch = std::get<core::term::If>(term.node);
  join(Rule::IfJoin);
  const typename D::Truth condition = domain_.asTruth(result_);
  if constexpr (D::kSymbolic) {
    give(domain_.branch(
        condition, branch.assigned, [&] { return evaluate(*branch.then); },
        [&] { return evaluate(*branch.otherwise); }));
  } else {
    control_ = condition ? branch.then : branch.otherwise;
  }
}

template <typename D>
void Machine<D>::start(const core::term::Case& match, const core::Term& term) {
  domain_.step(Rule::CaseSplit);
  descend(match.scrutinee, Frame::Kind::Case, term);
}

template <typename D>
void Machine<D>::chooseArm(const core::Term& term) {
  join(Rule::CaseJoin);
  if constexpr (D::kSymbolic) {
    give(runArmsFrom(term, 0, std::exchange(result_, {})));
  } else {
    for (const core::term::Arm& arm : std::get<core::term::Case>(term.node).arms) {
      if (!matches(domain_, *arm.pattern, result_)) continue;
      destructure(domain_, *arm.pattern, std::move(result_), activation());
      control_ = arm.body;
      return;
    }
    domain_.ensure(false, {Hazard::NoMatch, term.span});
  }
}

template <typename D>
auto Machine<D>::runArmsFrom(const core::Term& term, std::size_t index, const Value& scrutinee) -> Value {
  const auto& arms = std::get<core::term::Case>(term.node).arms;
  if constexpr (D::kSymbolic) {
    if (index < arms.size()) {
      const auto runArm = [&] {
        destructure(domain_, *arms[index].pattern, Value(scrutinee), activation());
        return evaluate(*arms[index].body);
      };
      return domain_.branch(matches(domain_, *arms[index].pattern, scrutinee), {}, runArm,
                            [&] { return runArmsFrom(term, index + 1, scrutinee); });
    }
  }
  domain_.ensure(domain_.truth(false), {Hazard::NoMatch, term.span});
  return {};
}

}  // namespace pqm
