#pragma once

#include <cstddef>
#include <string>

#include "semantics/source/source_file.hpp"

namespace pqm {

/// The line on which a span starts, ready to print, and the columns that the span takes in it.
struct Excerpt {
  std::string line;
  std::size_t markStart = 0;
  /// At least 1.
  std::size_t markWidth = 1;
};

/// The span must have a file. Tabs are expanded, and a very long line is cut down to the part around the
/// span.
Excerpt excerptOf(const Span& span);

}  // namespace pqm
