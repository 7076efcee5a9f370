#pragma once

#include <string>
#include <string_view>

#include "analyzer/cli/command_line.hpp"
#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace pqm {

/// Sends a report where the options say. A failure to write it is added to the report.
void deliver(Report& report, const Options& options, const Console& console);

/// Writes the file whole or leaves it as it was. Throws an `io` error.
void writeWhole(const std::string& path, std::string_view contents);

}  // namespace pqm
