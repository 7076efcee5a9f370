#pragma once

#include <chrono>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace pqm {

/// Where a command reads and writes.
struct Console {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  bool outHasColours = false;
  bool errHasColours = false;
  /// If `err` is a terminal: how long a wait must be for progress to be shown there.
  std::optional<std::chrono::milliseconds> progressAfter;
};

/// All that `pqm-analyze` does, given the arguments after its name. Gives the exit code, and does not throw.
int runCommandLine(const std::vector<std::string>& arguments, const Console& console);

}  // namespace pqm
