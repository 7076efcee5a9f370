#pragma once

// Giving up detail that keeps a bound from having a short closed form.

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra::guess {

/// The value with an unknown truth for each condition on the index.
Expr withConditionsUnknown(Expr value, Symbol index);
/// A value at least as large, in which x / 2^i is exact division.
Expr withoutRounding(Expr value, Symbol index, Cond facts);
/// A value at least as large, without what is left of a geometric series, such as 2^(-k): that is between 0
/// and 1, and not worth showing.
Expr withoutSmallFractions(Expr bound, Cond facts);

}  // namespace pqm::algebra::guess
