#pragma once

#include "analyzer/cli/command_line.hpp"
#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace pqm {

/// Sends a report where the options say, in their formats. A failure to write it worsens the report's status.
void deliver(Report& report, const Options& options, const Console& console);

}  // namespace pqm
