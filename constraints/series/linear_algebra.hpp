#pragma once

#include <optional>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra::guess {

using Vector = std::vector<Rational>;
/// Rows of equal length.
using Matrix = std::vector<Vector>;

/// A vector other than 0 that the matrix sends to 0. It uses the shortest possible run of first columns, and
/// its entry for the last of those is 1.
std::optional<Vector> nullVector(Matrix matrix);

/// The combination of the basis that has the given values, where `matrix` has the basis's values in its
/// columns. It prefers earlier members.
std::optional<Expr> combinationGiving(std::vector<Expr> basis, Matrix matrix, const Vector& values);

}  // namespace pqm::algebra::guess
