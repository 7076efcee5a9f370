#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analyzer/wording/terminal.hpp"

namespace pqm {

/// Rows in aligned columns. An empty column takes no room, and a very wide cell pushes only its own row.
class Table {
 public:
  enum class Alignment : std::uint8_t { Left, Right };
  struct Cell {
    std::string text;
    Style style = Style::Plain;
  };

  explicit Table(std::vector<Alignment> columns) : columns_(std::move(columns)) {}

  /// Cells that are left out at the end are empty.
  void add(std::vector<Cell> row);
  /// Indented lines, with no spaces at their ends.
  std::string render(const Palette& paint) const;

 private:
  std::vector<Alignment> columns_;
  std::vector<std::vector<Cell>> rows_;
};

}  // namespace pqm
