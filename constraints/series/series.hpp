#pragma once

// The solvers of sums and maxima. Both aim to be exact wherever the facts hold: what has no closed form stays
// in the result as a `Sum` or a `Maximum`. Their time does not depend on the size of the range.

#include "constraints/equations/range.hpp"

namespace pqm::algebra::guess {

Expr sumOver(const Range& range, Expr body, Cond facts);

/// The largest of 0 and the body's values.
Expr maximumOver(const Range& range, Expr body, Cond facts);

inline Expr closedForm(Fold fold, const Range& range, Expr body, Cond facts) {
  return (fold == Fold::Sum ? sumOver : maximumOver)(range, body, facts);
}

/// Tries again to close each `Sum` and `Maximum` in a formula.
Expr closeSeries(Expr value, Cond facts);

}  // namespace pqm::algebra::guess
