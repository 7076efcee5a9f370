#pragma once

#include <functional>
#include <vector>

#include "constraints/equations/recursion.hpp"

namespace pqm::algebra::guess {

/// Is shown the solutions of some equations that depend on each other, after those of all that they use.
/// Returns whether they may be built on.
using Judge = std::function<bool(const Solutions&)>;

/// Proposes solutions for the equations of `wanted`, and of all that they depend on.
void solveRecursion(const Recursion& recursion, const std::vector<Symbol>& wanted, const Judge& judge);

/// Naturals over the parameters that may fall from one call to the next.
std::vector<Expr> measuresOf(const Recursion& recursion);

}  // namespace pqm::algebra::guess
