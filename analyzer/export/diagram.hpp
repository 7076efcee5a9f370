#pragma once

// A circuit laid out on a grid, before it is drawn in any medium.

#include <cstdint>
#include <string>
#include <vector>

#include "analyzer/export/export.hpp"

namespace pqm {

inline constexpr std::size_t kMostWiresDrawn = 128;
/// Gates, and beginnings and ends of wires.
inline constexpr std::size_t kMostOperationsDrawn = 2000;

struct Diagram {
  enum class Symbol : std::uint8_t {
    None,
    /// A label in a box.
    Box,
    /// A label where a wire begins or ends.
    Word,
    /// A control or a condition that must be 1, and one that must be 0.
    Dot,
    Ring,
    /// The target of a controlled `X`.
    Plus,
    /// One end of a `Swap`.
    Cross,
    /// The bit that a measurement writes.
    Arrow,
    Barrier,
  };
  /// A line carries a qubit, a bit, or is not there.
  enum class Line : std::uint8_t { None, Quantum, Classical };

  struct Cell {
    Symbol symbol = Symbol::None;
    /// Printable.
    std::string label;
    Line left = Line::None;
    Line right = Line::None;
    Line above = Line::None;
    Line below = Line::None;
  };
  /// A cell for each row.
  using Column = std::vector<Cell>;

  /// Printable.
  std::string title;
  /// The qubits, then the bits.
  std::vector<std::string> rowNames;
  /// The first and the last hold only the wires that come in and go out.
  std::vector<Column> columns;
};

/// Puts each operation as far left as it can go. Throws a `limit` error if there is too much to draw.
Diagram diagramOf(const CircuitSource& source);

}  // namespace pqm
