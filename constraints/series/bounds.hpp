#pragma once

#include <cstdint>
#include <optional>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// What a bound must be free of.
enum class Without : std::uint8_t { Unknowns, UnknownsAndBinders };

/// Bounds on a formula with integer values that hold wherever the facts do, whatever its unknowns are. A
/// formula with nothing to remove is its own bound.
std::optional<Expr> upperBound(Expr value, Cond facts, Without without = Without::Unknowns);
std::optional<Expr> lowerBound(Expr value, Cond facts, Without without = Without::Unknowns);

}  // namespace pqm::algebra
