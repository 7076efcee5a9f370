#pragma once

// Sums and maxima over a range. Both are exact wherever the facts hold: what has no closed form stays in the
// result as a `Sum` or a `Maximum`. Their time does not depend on the size of the range.

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// `index` runs over 0..count. Wherever the facts hold, `count` is a natural.
struct Range {
  Symbol index;
  Expr count;

  Cond contains() const { return less(Expr(index), count); }
  /// The iterations before the one at `index`.
  Range earlier() const { return {freshSymbol("j"), Expr(index)}; }
};

Expr sumOver(const Range& range, Expr body, Cond facts);

/// The largest of 0 and the body's values.
Expr maximumOver(const Range& range, Expr body, Cond facts);

/// Tries again to close each `Sum` and `Maximum` in a formula, as is worth doing once its variables are
/// replaced.
Expr closeSeries(Expr value, Cond facts);

}  // namespace pqm::algebra
