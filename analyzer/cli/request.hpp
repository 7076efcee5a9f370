#pragma once

#include "analyzer/cli/command_line.hpp"
#include "analyzer/cli/options.hpp"
#include "analyzer/driver/request.hpp"

namespace pqm {

/// What the options of `Analyze`, `Run` or `Export` ask of the driver. It points to all three arguments.
Request requestFor(const Options& options, const Console& console, Tracer& tracer);

}  // namespace pqm
