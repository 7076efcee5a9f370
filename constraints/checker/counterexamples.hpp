#pragma once

// Disproving a comparison by exact evaluation.

#include "constraints/algebra/evaluate.hpp"
#include "constraints/evidence/obligation.hpp"

namespace pqm::algebra {

/// Whether the facts hold at the point and the comparison does not, for one of a few choices of the unknowns.
bool failsAt(const Comparison& comparison, const Point& point);

/// Tries small points, and those at and around the comparison's own constants, where its cases change.
bool hasCounterexample(const Comparison& comparison);

}  // namespace pqm::algebra
