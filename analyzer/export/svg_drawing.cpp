#include <algorithm>
#include <numeric>
#include <ostream>

#include <fmt/format.h>

#include "analyzer/export/drawing.hpp"
#include "analyzer/wording/markup.hpp"
#include "analyzer/wording/terminal.hpp"

namespace pqm {
namespace {

using Symbol = Diagram::Symbol;
using Line = Diagram::Line;

// In pixels.
constexpr int kPageWidth = 1100;
constexpr int kMargin = 16;
constexpr int kTitleHeight = 36;
constexpr int kNameWidth = 48;
constexpr int kRowHeight = 36;
constexpr int kBandGap = 24;
constexpr int kCharacterWidth = 8;
constexpr int kBoxHeight = 24;
constexpr int kBoxPadding = 8;
constexpr int kColumnGap = 10;
constexpr int kPlusRadius = 9;
constexpr int kDotRadius = 4;
/// From the middle of a line of text down to its baseline.
constexpr int kBaseline = 5;

constexpr const char* kInk = "#1f2933";
constexpr const char* kFaintInk = "#7b8794";
constexpr const char* kPaper = "#ffffff";
constexpr const char* kGateFill = "#e3effc";

int widthOf(std::string_view text) { return static_cast<int>(displayWidth(text)) * kCharacterWidth; }

/// How much of its wire a cell's symbol covers.
int coverOf(const Diagram::Cell& cell) {
  if (cell.symbol == Symbol::Box) return widthOf(cell.label) + 2 * kBoxPadding;
  return cell.symbol == Symbol::Word ? widthOf(cell.label) + kBoxPadding : 0;
}

struct Point {
  int x = 0;
  int y = 0;
};

class Canvas {
 public:
  explicit Canvas(std::ostream& out) : out_(out) {}

  /// Level or upright. A classical line is double.
  void line(Line kind, Point from, Point to) {
    if (kind == Line::Quantum) path(fmt::format("M{} {}L{} {}", from.x, from.y, to.x, to.y));
    if (kind != Line::Classical) return;
    const std::string length =
        from.y == to.y ? fmt::format("h{}", to.x - from.x) : fmt::format("v{}", to.y - from.y);
    const Point shift = from.y == to.y ? Point{0, 2} : Point{2, 0};
    path(fmt::format("M{} {}{}M{} {}{}", from.x - shift.x, from.y - shift.y, length, from.x + shift.x,
                     from.y + shift.y, length),
         fmt::format(R"( stroke="{}")", kFaintInk));
  }

  void text(Point middle, std::string_view words, const char* anchor = "middle", const char* colour = kInk) {
    out_ << fmt::format(R"(<text x="{}" y="{}" text-anchor="{}" fill="{}" stroke="none">{}</text>)", middle.x,
                        middle.y + kBaseline, anchor, colour, escapeMarkup(words))
         << '\n';
  }

  void symbol(const Diagram::Cell& cell, Point at) {
    const std::string start = fmt::format("M{} {}", at.x, at.y);
    switch (cell.symbol) {
      case Symbol::None: return;
      case Symbol::Box:
        out_ << fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" rx="3" fill="{}"/>)",
                            at.x - coverOf(cell) / 2, at.y - kBoxHeight / 2, coverOf(cell), kBoxHeight,
                            kGateFill)
             << '\n';
        return text(at, cell.label);
      case Symbol::Word: return text(at, cell.label);
      case Symbol::Dot: return circle(at, kDotRadius, kInk);
      case Symbol::Ring: return circle(at, kDotRadius, kPaper);
      case Symbol::Plus:
        circle(at, kPlusRadius, kPaper);
        return path(start + fmt::format("m-{0} 0h{1}m-{0} -{0}v{1}", kPlusRadius, 2 * kPlusRadius));
      case Symbol::Cross: return path(start + "m-6 -6l12 12m0 -12l-12 12", R"( stroke-width="2")");
      case Symbol::Arrow: return path(start + "m0 2l-6 -11h12z", fmt::format(R"( fill="{}")", kInk));
      case Symbol::Barrier:
        return path(start + fmt::format("m0 -{}v{}", kRowHeight / 2, kRowHeight),
                    fmt::format(R"( stroke="{}" stroke-width="3" stroke-dasharray="3")", kFaintInk));
    }
  }

 private:
  void path(const std::string& data, const std::string& attributes = {}) {
    out_ << fmt::format(R"(<path d="{}"{}/>)", data, attributes) << '\n';
  }

  void circle(Point centre, int radius, const char* fill) {
    out_ << fmt::format(R"(<circle cx="{}" cy="{}" r="{}" fill="{}"/>)", centre.x, centre.y, radius, fill)
         << '\n';
  }

  std::ostream& out_;
};

/// One band of a diagram, at its place on the page.
class BandPainter {
 public:
  BandPainter(const Diagram& diagram, const std::vector<std::size_t>& widths, Band band, int top)
      : diagram_(diagram), band_(band), top_(top), edges_{kMargin + kNameWidth} {
    for (std::size_t column = band.first; column < band.end; ++column)
      edges_.push_back(edges_.back() + static_cast<int>(widths[column]));
  }

  int right() const { return edges_.back(); }

  void paint(Canvas& canvas) const {
    for (std::size_t row = 0; row < diagram_.rowNames.size(); ++row) {
      canvas.text({kMargin, levelOf(row)}, diagram_.rowNames[row], "start", kFaintInk);
      paintWire(canvas, row);
      if (band_.first > 0) markFold(canvas, band_.first, row, edges_.front() - kCharacterWidth);
      if (band_.end < diagram_.columns.size()) markFold(canvas, band_.end, row, right() + kCharacterWidth);
    }
    for (std::size_t column = band_.first; column < band_.end; ++column) {
      const Diagram::Column& cells = diagram_.columns[column];
      const int x = middleOf(column);
      for (std::size_t row = 0, last = 0; row < cells.size(); row = std::max(row + 1, last)) {
        for (last = row; cells[row].below != Line::None && cells[last].below == cells[row].below;) ++last;
        canvas.line(cells[row].below, {x, levelOf(row)}, {x, levelOf(last)});
      }
      for (std::size_t row = 0; row < cells.size(); ++row) canvas.symbol(cells[row], {x, levelOf(row)});
    }
  }

 private:
  int levelOf(std::size_t row) const { return top_ + static_cast<int>(row) * kRowHeight + kRowHeight / 2; }
  int middleOf(std::size_t column) const {
    return std::midpoint(edges_[column - band_.first], edges_[column - band_.first + 1]);
  }

  /// Shows that a wire runs on from one band to the next, which starts at `column`.
  void markFold(Canvas& canvas, std::size_t column, std::size_t row, int x) const {
    if (diagram_.columns[column][row].left != Line::None)
      canvas.text({x, levelOf(row) - 1}, "»", "middle", kFaintInk);
  }

  /// One line for each stretch in which the row is alive.
  void paintWire(Canvas& canvas, std::size_t row) const {
    const int y = levelOf(row);
    int start = edges_.front();
    for (std::size_t column = band_.first; column < band_.end; ++column) {
      const Diagram::Cell& cell = diagram_.columns[column][row];
      if (cell.left == cell.right) continue;
      canvas.line(cell.left, {start, y}, {middleOf(column) - coverOf(cell) / 2, y});
      start = middleOf(column) + coverOf(cell) / 2;
    }
    canvas.line(diagram_.columns[band_.end - 1][row].right, {start, y}, {right(), y});
  }

  const Diagram& diagram_;
  Band band_;
  int top_;
  std::vector<int> edges_;
};

}  // namespace

void drawSvg(const Diagram& diagram, std::ostream& out) {
  std::vector<std::size_t> widths;
  for (const Diagram::Column& column : diagram.columns) {
    int widest = 0;
    for (const Diagram::Cell& cell : column) {
      if (cell.symbol != Symbol::None) widest = std::max({widest, 2 * kPlusRadius, coverOf(cell)});
    }
    widths.push_back(static_cast<std::size_t>(widest + kColumnGap));
  }
  std::vector<BandPainter> painters;
  int width = widthOf(diagram.title) + 2 * kMargin;
  int height = kTitleHeight;
  for (const Band& band : bandsOf(widths, kPageWidth - kNameWidth - 2 * kMargin)) {
    if (!painters.empty()) height += kBandGap;
    width = std::max(width, painters.emplace_back(diagram, widths, band, height).right() + kMargin);
    height += static_cast<int>(diagram.rowNames.size()) * kRowHeight;
  }
  out << fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img">
<title>{2}</title>
<rect width="{0}" height="{1}" fill="{3}"/>
<g font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13" stroke="{4}" fill="none">
)",
      width, height + kMargin / 2, escapeMarkup(diagram.title), kPaper, kInk);
  Canvas canvas(out);
  canvas.text({kMargin, kTitleHeight / 2}, diagram.title, "start");
  for (const BandPainter& painter : painters) painter.paint(canvas);
  out << "</g>\n</svg>\n";
}

}  // namespace pqm
