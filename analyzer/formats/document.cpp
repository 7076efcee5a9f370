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
    const std::size_t open = std::min(text.find('`'), text.size());
    const std::size_t start = std::min(text.find_first_not_of('`', open), text.size());
    const std::string_view fence = text.substr(open, start - open);
    const std::size_t close = fence.empty() ? std::string_view::npos : text.find(fence, start);
    if (close == std::string_view::npos) return std::move(phrase) + plain(std::string(text));
    std::string_view quoted = text.substr(start, close - start);
    const bool isPadded =
        fence.size() > 1 && quoted.size() > 2 && quoted.front() == ' ' && quoted.back() == ' ';
    if (fence.size() == 2 && !isPadded) {
      // An empty quotation.
      phrase = std::move(phrase) + plain(std::string(text.substr(0, start)));
      text.remove_prefix(start);
      continue;
    }
    if (isPadded) quoted = quoted.substr(1, quoted.size() - 2);
    phrase = std::move(phrase) + plain(std::string(text.substr(0, open))) + code(std::string(quoted));
    text.remove_prefix(close + fence.size());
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
