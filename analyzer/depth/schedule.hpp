#pragma once

#include "analyzer/depth/board.hpp"

namespace pqm::depth {

/// The upper bound: starts each part as early as its footprint is proved to allow. The part has no `Call`.
Timetable scheduleOf(const Part& part, Cond facts, Grain grain = Grain::Fine);

}  // namespace pqm::depth
