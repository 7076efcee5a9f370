#pragma once

// Source text and its places, as a report quotes them.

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

  /// `^~~~`, to stand at `markStart` under the line.
  std::string mark() const { return "^" + std::string(markWidth - 1, '~'); }
};

/// The span must have a file. Tabs are expanded, and a very long line is cut down to the part around the
/// span.
Excerpt excerptOf(const Span& span);

/// The start of a span's text, on one line. No more of it is read than is shown.
std::string startOf(Span span, std::size_t mostBytes);

/// `file:line:column`, which editors and CI logs turn into a link; `fileWithoutSpan` if the span has no file.
std::string describePlace(const Span& span, const std::string& fileWithoutSpan = {});

}  // namespace pqm
