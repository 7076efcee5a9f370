#include <algorithm>
#include <array>
#include <ostream>

#include "analyzer/export/drawing.hpp"
#include "analyzer/wording/terminal.hpp"

namespace pqm {
namespace {

using Symbol = Diagram::Symbol;
using Line = Diagram::Line;

constexpr std::size_t kLineWidth = 100;

// By `Line`.
constexpr std::array<std::string_view, 3> kAcross{" ", "─", "═"};
constexpr std::array<std::string_view, 3> kDown{" ", "│", "║"};
/// By the line across, then the line down.
constexpr std::array<std::array<std::string_view, 3>, 3> kCrossings{
    {{" ", "│", "║"}, {"─", "┼", "╫"}, {"═", "╪", "╬"}}};

std::size_t indexOf(Line line) { return static_cast<std::size_t>(line); }

std::string glyphsOf(const Diagram::Cell& cell) {
  switch (cell.symbol) {
    case Symbol::None: return std::string(kCrossings[indexOf(cell.left)][indexOf(cell.above)]);
    case Symbol::Box: return "[" + cell.label + "]";
    case Symbol::Word: return cell.label;
    case Symbol::Dot: return "●";
    case Symbol::Ring: return "○";
    case Symbol::Plus: return "⊕";
    case Symbol::Cross: return "×";
    case Symbol::Arrow: return cell.left == Line::None ? "╚" : "╩";
    case Symbol::Barrier: return "░";
  }
  return {};
}

std::string_view glyphBelow(const Diagram::Column& cells, std::size_t row) {
  const bool isInBarrier = row + 1 < cells.size() && cells[row].symbol == Symbol::Barrier &&
                           cells[row + 1].symbol == Symbol::Barrier;
  return isInBarrier ? "░" : kDown[indexOf(cells[row].below)];
}

void addCentred(std::string& text, std::string_view middle, std::size_t width, Line left, Line right) {
  const std::size_t spare = width - displayWidth(middle);
  for (std::size_t i = 0; i < spare / 2; ++i) text += kAcross[indexOf(left)];
  text += middle;
  for (std::size_t i = spare / 2; i < spare; ++i) text += kAcross[indexOf(right)];
}

void writeTrimmed(std::string line, std::ostream& out) {
  line.erase(line.find_last_not_of(' ') + 1);
  out << line << '\n';
}

}  // namespace

void drawText(const Diagram& diagram, std::ostream& out) {
  std::vector<std::size_t> widths;
  for (const Diagram::Column& column : diagram.columns) {
    std::size_t widest = 0;
    for (const Diagram::Cell& cell : column) {
      if (cell.symbol != Symbol::None) widest = std::max(widest, displayWidth(glyphsOf(cell)));
    }
    // An odd width has a middle for the line down.
    widths.push_back(widest == 0 ? 1 : (widest + 2) | 1U);
  }
  std::size_t margin = 0;
  for (const std::string& name : diagram.rowNames) margin = std::max(margin, name.size() + 2);

  out << diagram.title << '\n';
  for (const Band& band : bandsOf(widths, kLineWidth - margin - 2)) {
    out << '\n';
    for (std::size_t row = 0; row < diagram.rowNames.size(); ++row) {
      std::string wire = diagram.rowNames[row];
      wire.resize(margin - 1, ' ');
      wire += band.first > 0 && diagram.columns[band.first][row].left != Line::None ? "»" : " ";
      std::string gap(margin, ' ');
      for (std::size_t column = band.first; column < band.end; ++column) {
        const Diagram::Cell& cell = diagram.columns[column][row];
        addCentred(wire, glyphsOf(cell), widths[column], cell.left, cell.right);
        addCentred(gap, glyphBelow(diagram.columns[column], row), widths[column], Line::None, Line::None);
      }
      const bool goesOn = band.end < widths.size() && diagram.columns[band.end][row].left != Line::None;
      writeTrimmed(goesOn ? wire + "»" : wire, out);
      if (row + 1 < diagram.rowNames.size()) writeTrimmed(gap, out);
    }
  }
}

}  // namespace pqm
