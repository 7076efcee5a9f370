#pragma once

#include <string>

#include "pqm/api.hpp"

namespace pqm::api {

/// Reads a JSON report that this version has just written.
Report typedReport(Status status, std::string json);

}  // namespace pqm::api
