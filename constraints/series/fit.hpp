#pragma once

// Guessing a formula from its values.

#include <optional>
#include <vector>

#include "constraints/algebra/evaluate.hpp"

namespace pqm::algebra::guess {

using Basis = std::vector<Expr>;

struct Sample {
  Point point;
  Rational value;
};

Basis monomialsUpTo(int degree, const std::vector<Symbol>& variables);

/// The combination of the basis that has every sample's value, if there are samples to spare. It is only a
/// guess.
std::optional<Expr> fit(Basis basis, const std::vector<Sample>& samples);

}  // namespace pqm::algebra::guess
