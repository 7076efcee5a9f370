#pragma once

#include "analyzer/report/report.hpp"
#include "pqm/api.hpp"

namespace pqm::api {

/// The report in the types of the installed header, which point into no program.
Report publicReport(const pqm::Report& report);

}  // namespace pqm::api
