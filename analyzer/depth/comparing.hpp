#pragma once

// Choosing between formulas.

#include <compare>

#include "analyzer/depth/wire_set.hpp"

namespace pqm::depth {

// These two are exact wherever the facts hold.
Expr larger(Expr one, Expr other, Cond facts);
Expr smaller(Expr one, Expr other, Cond facts);

/// How they compare at a few large points where the facts hold. It only decides between answers that are all
/// sound.
std::partial_ordering seemingOrder(Expr one, Expr other, Cond facts);
/// Its value at the first of those points, or 0 if it has none.
double seemingSize(Expr value, Cond facts);

/// A test with many cases of its own, such as one on an entry of a written table, is not worth following.
bool isIntricate(Cond condition);
/// Nor is one on an outcome, for which only the worse arm counts.
bool isOnAnOutcome(Cond condition);

/// The conjuncts that hold at small values of one size alone, such as `n - 1 == 0`.
Cond rareAmong(Cond condition, Cond facts);

/// Its terms, and those inside its atoms.
std::size_t termsWithin(Expr value);

}  // namespace pqm::depth
