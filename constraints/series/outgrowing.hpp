#pragma once

#include <vector>

#include "constraints/equations/recurrence.hpp"

namespace pqm::algebra::guess {

struct CounterCeiling {
  Expr ceiling;
  /// Over the states. It says that the counter is at most its ceiling, and why.
  Cond invariant;
  /// Its step is easier to prove on each side of these.
  std::vector<Cond> cases;
};

/// For a counter of the rounds in which a product has not reached its goal. The lowest comes first.
std::vector<CounterCeiling> ceilingsFromGrowth(const Recurrence& counter,
                                               const std::vector<Recurrence>& recurrences);

}  // namespace pqm::algebra::guess
