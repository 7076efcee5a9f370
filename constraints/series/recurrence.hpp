#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "constraints/series/series.hpp"

namespace pqm::algebra {

/// A natural that changes with each iteration.
struct Recurrence {
  Symbol state;
  Expr initial;
  /// Its value after an iteration, from the index and the states before it.
  Expr next;
};

/// Makes the unknown that stands for the recurrence at `position`, as a function of the index.
using UnknownMaker = std::function<Expr(std::size_t position, std::optional<Expr> ceiling)>;

/// The value of each state before the iteration `range.index`, for every index up to and including
/// `range.count`.
///
/// Each is a closed form whose base and step are proved, or else an unknown between the bounds that could be
/// proved.
std::vector<Expr> solveRecurrences(const std::vector<Recurrence>& recurrences, const Range& range, Cond facts,
                                   const UnknownMaker& makeUnknown);

/// The closed form of one recurrence that mentions no other state.
std::optional<Expr> solveRecurrence(const Recurrence& recurrence, const Range& range, Cond facts);

}  // namespace pqm::algebra
