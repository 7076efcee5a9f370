#pragma once

#include "analyzer/report/report.hpp"

namespace pqm::baseline {

/// Adds what the user should hear of the last entry's comparison, and escalates the status.
void addFindings(Report& report);

}  // namespace pqm::baseline
