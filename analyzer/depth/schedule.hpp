#pragma once

#include "analyzer/depth/trace.hpp"

namespace pqm::depth {

/// The upper bound: starts each part as early as its footprint is proved to allow. The part has no `Call`.
Timetable scheduleOf(const Part& part, Cond facts);

}  // namespace pqm::depth
