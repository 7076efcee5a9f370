#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "analyzer/cli/options.hpp"
#include "semantics/load/program.hpp"

namespace pqm {

/// A file of the command line, read and checked.
struct Input {
  Program program;
  Language language;
  /// The arguments that would give it to another command.
  std::vector<std::string> arguments;
};

/// The name under which reports show a file of the command line.
std::string displayName(const std::string& file);

/// Throws if no reader is chosen or standard input fails; what a reader finds is in the program's
/// diagnostics.
Input readInput(const std::string& file, const Options& options, std::istream& standardInput);

}  // namespace pqm
