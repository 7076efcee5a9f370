#pragma once

// A diagram in each medium. One that is too wide goes on below.

#include <cstddef>
#include <iosfwd>
#include <vector>

#include "analyzer/export/diagram.hpp"

namespace pqm {

void drawText(const Diagram& diagram, std::ostream& out);
void drawSvg(const Diagram& diagram, std::ostream& out);

/// The columns [first, end), which are drawn side by side.
struct Band {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// Each band is as long as fits in `room`, but the diagram's last column, which holds no gate, never stands
/// alone.
inline std::vector<Band> bandsOf(const std::vector<std::size_t>& widths, std::size_t room) {
  std::vector<Band> bands;
  std::size_t used = 0;
  for (std::size_t column = 0; column < widths.size(); ++column) {
    if (bands.empty() || (used + widths[column] > room && column + 1 < widths.size())) {
      bands.push_back({column, column});
      used = 0;
    }
    used += widths[column];
    ++bands.back().end;
  }
  return bands;
}

}  // namespace pqm
