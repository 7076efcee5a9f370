#pragma once

// Rewriting open sums and maxima by their definitions.

#include "constraints/evidence/obligation.hpp"

namespace pqm::algebra {

/// The same comparison, where a series that has the terms of another, and perhaps one more, is written as
/// that other. So what two sides share cancels.
Comparison withSeriesAligned(Comparison comparison);

}  // namespace pqm::algebra
