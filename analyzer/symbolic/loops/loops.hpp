#pragma once

#include "analyzer/symbolic/domain.hpp"

namespace pqm::symbolic {

/// Runs a loop on the current path, in time that does not depend on its number of iterations.
///
/// It widens the carried variables to a template that the body preserves, solves the recurrences of the
/// template's holes, and then sums the body's counts and maximises its peaks over the index.
Value runLoop(Domain& domain, const core::term::Loop& loop, const List& list, const Span& span);

}  // namespace pqm::symbolic
