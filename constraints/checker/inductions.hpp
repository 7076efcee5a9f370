#pragma once

// What must hold for an answer to solve the equations of a loop or of a recursion.

#include <optional>
#include <vector>

#include "constraints/checker/checker.hpp"
#include "constraints/equations/recurrence.hpp"
#include "constraints/equations/recursion.hpp"

namespace pqm::algebra {

/// What a solver says of one state of a loop, before the iteration at the index.
struct StateFormula {
  Expr value;
  /// Null if `value` is a closed form. Otherwise `value` is a floor plus this unknown, which is defined as
  /// what the state has above the floor.
  const Atom* slack = nullptr;
};

/// By induction on the index: each closed form is the state, and each slack stays within its range.
void requireSolution(Checker& checker, const std::vector<Recurrence>& recurrences, const Range& range,
                     Cond facts, const std::vector<StateFormula>& states);

/// Likewise, that a condition on the states holds before every iteration, and after the last. The step is
/// proved on each side of every one of `cases`.
void requireInvariant(Checker& checker, const std::vector<Recurrence>& recurrences, const Range& range,
                      Cond facts, Cond invariant, const std::vector<Cond>& cases);

/// Likewise, that `element` is the element at every position that the list has.
void requireSolution(Checker& checker, const ListRecurrence& list, const Range& range, Cond facts,
                     Expr element);

/// By induction on the depth of calls: if `solutions` hold of the calls that are made, then the one for this
/// equation holds of the caller. A call that has only a ceiling may have any value up to it, so a step is
/// proved for the worst case whether or not the calls stand in monotone positions.
void requireSolution(Checker& checker, const Recursion& recursion, const Recursion::Equation& equation,
                     const Solutions& solutions);

}  // namespace pqm::algebra
