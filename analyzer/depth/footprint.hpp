#pragma once

#include "analyzer/depth/routine.hpp"

namespace pqm::depth {

/// For each port that the routine uses, the part of it that calls at any depth keep to: an interval between
/// its parameters, or every so many wires of one.
std::vector<WireSet> footprintOf(const Routine& routine);

/// A condition on the parameters outside which the body makes no call.
Cond whereItCalls(const Routine& routine);

/// The body, where a call has this block, which is over the parameters.
Part bodyCalling(const Routine& routine, const Block& callee);

}  // namespace pqm::depth
