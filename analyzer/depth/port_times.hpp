#pragma once

#include "analyzer/depth/routine.hpp"

namespace pqm::depth {

/// When any call of the routine needs and releases each part of its footprint. Nothing if its length has no
/// bound.
std::optional<Timetable> timesOf(const Routine& routine, const std::vector<WireSet>& footprint);

}  // namespace pqm::depth
