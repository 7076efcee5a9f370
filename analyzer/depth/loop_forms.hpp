#pragma once

// Other ways to write a loop, with the same gates in the same order.

#include "analyzer/depth/trace.hpp"

namespace pqm::depth {

/// Without its first iteration, or its last, if that has no gate, as in a triangle of two loops.
Loop withoutEmptyEnds(Loop loop, Cond facts);

/// If it has few iterations.
std::optional<Part> writtenOut(const Loop& loop);

/// As two loops, if its wires change their form at one index, as they do along a list that `++` has joined.
std::optional<Part> cutInTwo(const Loop& loop, Cond facts);

/// As a loop over whole periods and then the rest, if its tests or its inner loops depend on a small
/// remainder of the index.
std::optional<Part> byPeriods(const Loop& loop, Cond facts);

/// Without the branches and cases that the facts decide.
Part simplified(const Part& part, Cond facts);

}  // namespace pqm::depth
