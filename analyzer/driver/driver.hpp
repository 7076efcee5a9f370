#pragma once

// A request in, a report out. This is the only code that knows the order of the work on files and entries.

#include <optional>
#include <vector>

#include "analyzer/driver/inputs.hpp"
#include "analyzer/driver/request.hpp"
#include "analyzer/report/report.hpp"

namespace pqm {

struct Answer {
  Report report;
  /// The programs that the report points into: one for each source, unless it could not be read.
  std::vector<std::optional<Input>> inputs;
};

/// Whatever goes wrong becomes a finding, and one entry that fails does not hide the others. Call it, and use
/// its answer, within `runOnLargeStack`.
Answer perform(const Request& request);

}  // namespace pqm
