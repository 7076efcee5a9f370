#pragma once

#include <optional>
#include <vector>

#include "constraints/equations/recurrence.hpp"

namespace pqm::algebra::guess {

/// The value of each state before the iteration `range.index`, for every index up to and including
/// `range.count`. Each is a closed form, or a floor plus the unknown that `makeUnknown` gave for it.
std::vector<Expr> solveRecurrences(const std::vector<Recurrence>& recurrences, const Range& range, Cond facts,
                                   const UnknownMaker& makeUnknown);

/// The closed form of one recurrence that mentions no other state.
std::optional<Expr> solveRecurrence(const Recurrence& recurrence, const Range& range, Cond facts);

/// The element at the positions before the iteration, if every iteration shifts the elements alike.
std::optional<Expr> followOneElement(const ListRecurrence& list, const Range& range, Cond facts);

}  // namespace pqm::algebra::guess
