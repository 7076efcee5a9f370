#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include "analyzer/cli/command_line.hpp"
#include "analyzer/cli/options.hpp"
#include "analyzer/report/report.hpp"

namespace pqm {

/// Sends a report where the options say. A failure to write it is added to the report.
void deliver(Report& report, const Options& options, const Console& console);

/// Makes some output as it goes. The first write that fails ends it, by an exception.
using Writer = std::function<void(std::ostream&)>;

/// Throws an `io` error, unless the reader has merely gone.
void writeToStandardOutput(std::ostream& out, const Writer& writer);

/// Writes the file whole or leaves it as it was. Throws an `io` error, or what the writer throws.
void writeWhole(const std::string& path, const Writer& writer);
void writeWhole(const std::string& path, std::string_view contents);

}  // namespace pqm
