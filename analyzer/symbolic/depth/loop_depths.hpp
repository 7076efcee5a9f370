#pragma once

#include <vector>

#include "analyzer/symbolic/loops/loop_state.hpp"

namespace pqm::symbolic {

/// The profile of a functional hole that has `initial` where `index` is 0, and else what `next` was an index
/// earlier. `own` is the hole as its template has it, and `facts` bound the index.
algebra::Profile profileOfState(const Template::Filling& own, const Template::Filling& initial,
                                const Template::Filling& next, Symbol index, Cond facts);

/// Settles the depths in a loop's state, once its numbers are solved. One that each iteration only adds to
/// gets its sum, in `solution`. The others stay functions, and the path gets their profiles.
void settleDepths(const Template& state, const Value& initial, const Outcome& probe,
                  const algebra::Range& range, LoopState& solution, Path& path);

}  // namespace pqm::symbolic
