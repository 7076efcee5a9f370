#pragma once

#include "constraints/equations/recursion.hpp"

namespace pqm::algebra::guess {

/// The same recursion, with no unknown data in the arguments of its calls. A step that depends on a coin
/// becomes a choice between two calls. Any other such parameter is forgotten: it may be anything, at every
/// call.
Recursion withoutUnknownArguments(Recursion recursion);

}  // namespace pqm::algebra::guess
