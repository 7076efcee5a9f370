#pragma once

#include <vector>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// Whether a loop's iterations share no wire, so that they run side by side and the loop is as deep as the
/// deepest.
///
/// That is so if the body reaches the wires that it carries only as places, whose indices differ between any
/// two iterations, or only adds to their lists. `carried` holds the loop's carried values, in order, and
/// `touches` what the iteration at `range.index` took.
bool iterationsAreDisjoint(const core::term::Loop& loop, const std::vector<Value>& carried,
                           const std::vector<Touch>& touches, const algebra::Range& range, Cond facts);

}  // namespace pqm::symbolic
