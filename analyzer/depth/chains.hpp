#pragma once

#include "analyzer/depth/frontier.hpp"

namespace pqm::depth {

/// The lower bound: extends some paths through a part, which has no `Call`.
Frontier chainsThrough(const Part& part, Frontier before, Cond facts);

}  // namespace pqm::depth
