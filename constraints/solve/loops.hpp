#pragma once

// The numbers that a loop changes, found by a solver and then checked.

#include <optional>
#include <vector>

#include "constraints/equations/recurrence.hpp"

namespace pqm::algebra {

/// The value of each state before the iteration `range.index`, for every index up to and including
/// `range.count`. Each is a closed form, or else has an unknown between such bounds as were found.
std::vector<Expr> solveRecurrences(const std::vector<Recurrence>& recurrences, const Range& range, Cond facts,
                                   const UnknownMaker& makeUnknown);

/// The element at the positions, before the iteration `range.index`.
std::optional<Expr> solveListRecurrence(const ListRecurrence& list, const Range& range, Cond facts);

}  // namespace pqm::algebra
