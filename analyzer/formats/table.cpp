#include "analyzer/formats/table.hpp"

#include <algorithm>
#include <utility>

namespace pqm {
namespace {

constexpr std::size_t kWidestAlignedCell = 48;
constexpr std::size_t kGap = 2;

}  // namespace

void Table::add(std::vector<Cell> row) {
  row.resize(columns_.size());
  rows_.push_back(std::move(row));
}

std::string Table::render(const Palette& paint) const {
  std::vector<std::size_t> widths(columns_.size());
  for (const std::vector<Cell>& row : rows_) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::size_t width = displayWidth(row[column].text);
      widths[column] = std::max(widths[column], width <= kWidestAlignedCell ? width : 1);
    }
  }
  std::string lines;
  for (const std::vector<Cell>& row : rows_) {
    // Spaces are owed until some text follows them.
    std::size_t spaces = 0;
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (widths[column] == 0) continue;
      const Cell& cell = row[column];
      const std::size_t slack = widths[column] - std::min(widths[column], displayWidth(cell.text));
      const bool padsLeft = columns_[column] == Alignment::Right;
      spaces += kGap + (padsLeft ? slack : 0);
      if (!cell.text.empty())
        lines += std::string(std::exchange(spaces, 0), ' ') + paint(cell.style, cell.text);
      spaces += padsLeft ? 0 : slack;
    }
    lines += '\n';
  }
  return lines;
}

}  // namespace pqm
