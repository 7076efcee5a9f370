#pragma once

#include <optional>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra::guess {

/// For a comparison that turns from false to true as the index grows: a formula t, possibly negative, such
/// that it holds just where `index >= t`. Nothing if its form does not show that.
std::optional<Expr> thresholdOf(Cond comparison, Symbol index, Cond facts);

}  // namespace pqm::algebra::guess
