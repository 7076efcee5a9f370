#pragma once

#include <string>

#include "analyzer/report/report.hpp"

namespace pqm::baseline {

/// What is said of an entry whose change is not `None`, as in "was added since the baseline".
std::string describeChange(const EntryReport& entry);

}  // namespace pqm::baseline
