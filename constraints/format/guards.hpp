#pragma once

#include <optional>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// Rounding `lg(real(n))` faults at 0, and the test that keeps a program from that may have been simplified
/// away, as in `n*ceil(lg(real(n)))`. A formula that is written out needs it back.
struct LostGuard {
  Cond isZero;
  Cond isPositive;
  /// It does without that rounding.
  Expr valueAtZero;
};

/// Nothing if no guard is needed, or if the program faults there too.
std::optional<LostGuard> lostGuardIn(Expr value, Cond facts);

}  // namespace pqm::algebra
