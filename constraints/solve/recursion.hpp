#pragma once

// The quantities of a recursive function, found by a solver and then checked.

#include <map>
#include <vector>

#include "constraints/equations/recursion.hpp"
#include "constraints/evidence/grounds.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra {

/// By function. Whoever uses one rests on its grounds, which include those of all that it depends on.
using GroundedSolutions = std::map<Symbol, Grounded<Solution>>;

/// Has a solution, perhaps `None`, for each of `wanted`. It holds for every call that the recursion covers.
GroundedSolutions solveRecursion(const Recursion& recursion, const std::vector<Symbol>& wanted);

/// Whether some natural, or pair of naturals in dictionary order, is proved to fall with every call.
bool hasFallingMeasure(const Recursion& recursion, Prover prover = proves);

}  // namespace pqm::algebra
