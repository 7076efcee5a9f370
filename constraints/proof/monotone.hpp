#pragma once

// Comparing formulas by replacing a part of the smaller with something larger.

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// A value at least as large, in which each unknown that is proved to stand in a monotone position is at its
/// ceiling.
Expr withUnknownsAtCeilings(Expr value, Cond facts);

/// A value at least as large, in which a logarithm that is below one of `limit`'s is one less than that. So
/// the levels of both halves of a recursion become one formula, and products of them can be compared.
Expr withLevelsBelow(Expr value, Expr limit, Cond facts);

}  // namespace pqm::algebra
