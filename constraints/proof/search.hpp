#pragma once

// Small points at which a condition holds. Where it has unknowns, that means: may hold.

#include <vector>

#include "constraints/proof/smt.hpp"

namespace pqm::algebra {

/// Up to `count` points, in order of their sum, among the few hundred smallest. Each gives all of
/// `variables`, which must cover the condition's own.
std::vector<Point> smallPoints(Cond condition, const std::vector<Symbol>& variables, std::size_t count);

/// Whether the facts leave the goal's variables few values, and it holds at them all.
bool holdsAtEachPoint(Cond facts, Cond goal);

/// A point whose sum over `variables` is as small as could be found. It gives all of them, and the
/// condition's others.
Search smallestPoint(Cond condition, const std::vector<Symbol>& variables);

}  // namespace pqm::algebra
