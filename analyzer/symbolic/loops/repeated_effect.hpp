#pragma once

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// The effect of all iterations, from that of the one at `range.index`. Its counts and its net change are
/// those of `iteration`, plus whatever `stored` gains from that index to the next, which needs no summing.
Effect repeatedEffect(const algebra::Range& range, const Effect& iteration, const Effect& stored, Path& path);

}  // namespace pqm::symbolic
