#pragma once

// The equations of a loop.

#include <functional>
#include <optional>
#include <vector>

#include "constraints/equations/range.hpp"

namespace pqm::algebra {

/// A natural that changes with each iteration.
struct Recurrence {
  Symbol state;
  Expr initial;
  /// Its value after an iteration, from the index and the states before it.
  Expr next;
};

/// The elements of a list that a loop changes: `unknown(function, ..., positions)` before the iteration.
struct ListRecurrence {
  Symbol function;
  /// In the lists around the element, outermost first.
  std::vector<Symbol> positions;
  /// The element before the loop, if there can be one, and when there is.
  std::optional<Expr> initial;
  Cond isInitial;
  /// Likewise, after an iteration.
  Expr next;
  Cond isNext;
};

/// Makes the unknown that stands for the recurrence at `position`, as a new function of the index.
using UnknownMaker = std::function<Expr(std::size_t position, std::optional<Expr> ceiling)>;

}  // namespace pqm::algebra
