#pragma once

#include <string>

#include "analyzer/report/report.hpp"

namespace pqm {

/// One JSON document, with a last line end. The same report always gives the same bytes.
std::string renderJson(const Report& report);

}  // namespace pqm
