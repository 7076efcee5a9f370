#pragma once

#include <optional>

#include "constraints/equations/range.hpp"

namespace pqm::algebra::guess {

/// A bound on a formula with integer values, meant to hold wherever the facts do, whatever its unknowns are.
/// A formula with nothing to remove is its own bound.
std::optional<Expr> upperBound(Expr value, Cond facts, Without without = Without::Unknowns);

}  // namespace pqm::algebra::guess
