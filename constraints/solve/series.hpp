#pragma once

// Sums, maxima and bounds, each found by a solver and then checked.

#include <optional>

#include "constraints/equations/range.hpp"

namespace pqm::algebra {

// These three are exact wherever the facts hold: what has no closed form stays in the result as a `Sum` or a
// `Maximum`. Their time does not depend on the size of the range.

Expr sumOver(const Range& range, Expr body, Cond facts);
/// The largest of 0 and the body's values.
Expr maximumOver(const Range& range, Expr body, Cond facts);
/// Simplifies a formula, and tries again to close its series, as is worth doing once its variables are
/// replaced.
Expr closeSeries(Expr value, Cond facts);

/// Bounds on a formula with integer values that hold wherever the facts do, whatever its unknowns are. A
/// formula with nothing to remove is its own bound.
std::optional<Expr> upperBound(Expr value, Cond facts, Without without = Without::Unknowns);
std::optional<Expr> lowerBound(Expr value, Cond facts, Without without = Without::Unknowns);

}  // namespace pqm::algebra
