#include "analyzer/formats/document.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/wording/markup.hpp"

namespace pqm::document {

Phrase plain(std::string text, Style style) {
  return text.empty() ? Phrase() : Phrase{{std::move(text), Words::Kind::Prose, style}};
}

Phrase code(std::string text) {
  return text.empty() ? Phrase() : Phrase{{std::move(text), Words::Kind::Code}};
}

Phrase message(std::string_view text) {
  Phrase phrase;
  while (true) {
    const std::size_t open = text.find('`');
    const std::size_t close = open != std::string_view::npos ? text.find('`', open + 1) : open;
    if (close == std::string_view::npos) return std::move(phrase) + plain(std::string(text));
    phrase = std::move(phrase) + plain(std::string(text.substr(0, open))) +
             code(std::string(text.substr(open + 1, close - open - 1)));
    text.remove_prefix(close + 1);
  }
}

Phrase operator+(Phrase left, const Phrase& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

void writeTable(Grid grid, Writer& writer) {
  if (grid.rows.empty()) return;
  for (std::size_t column = grid.columns.size(); column-- > 0;) {
    const auto isEmpty = [&](const std::vector<Phrase>& row) { return row[column].empty(); };
    if (!std::all_of(grid.rows.begin(), grid.rows.end(), isEmpty)) continue;
    const auto offset = static_cast<std::ptrdiff_t>(column);
    grid.columns.erase(grid.columns.begin() + offset);
    for (std::vector<Phrase>& row : grid.rows) row.erase(row.begin() + offset);
  }
  writer.table(grid);
}

std::string foldTag(const std::string& title, Fold fold) {
  return (fold == Fold::Open ? "<details open><summary>" : "<details><summary>") + escapeMarkup(title) +
         "</summary>";
}

}  // namespace pqm::document
