#pragma once

#include <cstdint>
#include <string>

#include "analyzer/report/report.hpp"

namespace pqm {

inline constexpr std::uint64_t kSchemaVersion = 1;

/// One JSON document, with a last line end. The same report always gives the same bytes.
std::string renderJson(const Report& report);

}  // namespace pqm
