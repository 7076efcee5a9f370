#include "analyzer/wording/excerpt.hpp"

#include <algorithm>
#include <string_view>

#include <fmt/format.h>

#include "analyzer/wording/terminal.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

constexpr std::size_t kTabStop = 4;
constexpr std::size_t kMostBytesShown = 140;
/// How much of a line that is cut comes before the span.
constexpr std::size_t kBytesOfContext = 40;
constexpr std::string_view kEllipsis = "...";

/// Gives the column at which the line then ends.
std::size_t appendExpanded(std::string& line, std::string_view text) {
  for (std::size_t tab = text.find('\t'); tab != std::string_view::npos; tab = text.find('\t')) {
    line += printable(text.substr(0, tab));
    line.append(kTabStop - displayWidth(line) % kTabStop, ' ');
    text.remove_prefix(tab + 1);
  }
  line += printable(text);
  return displayWidth(line);
}

}  // namespace

Excerpt excerptOf(const Span& span) {
  const std::string_view line = span.file->line(span.start().line);
  const auto lineStart = static_cast<std::size_t>(line.data() - span.file->text().data());
  const std::size_t begin = std::min(span.begin - lineStart, line.size());
  const bool cutsFront = line.size() > kMostBytesShown && begin > kBytesOfContext;
  const std::size_t from = cutsFront ? startOfCharacterAt(line, begin - kBytesOfContext) : 0;
  const std::size_t to = startOfCharacterAt(line, from + kMostBytesShown);
  const std::size_t end = std::clamp<std::size_t>(std::max(span.begin, span.end) - lineStart, begin, to);

  Excerpt excerpt{.line = std::string(cutsFront ? kEllipsis : "")};
  excerpt.markStart = appendExpanded(excerpt.line, line.substr(from, begin - from));
  const std::size_t markEnd = appendExpanded(excerpt.line, line.substr(begin, end - begin));
  excerpt.markWidth = std::max<std::size_t>(1, markEnd - excerpt.markStart);
  appendExpanded(excerpt.line, line.substr(end, to - end));
  if (to < line.size()) excerpt.line += kEllipsis;
  return excerpt;
}

std::string startOf(Span span, std::size_t mostBytes) {
  const std::string_view whole = span.text();
  const std::size_t kept = startOfCharacterAt(whole, mostBytes);
  span.end = span.begin + static_cast<std::uint32_t>(kept);
  return onOneLine(span) + (kept < whole.size() ? "…" : "");
}

std::string describePlace(const Span& span, const std::string& fileWithoutSpan) {
  if (span.file == nullptr) return fileWithoutSpan;
  return fmt::format("{}:{}:{}", span.file->name(), span.start().line, span.start().column);
}

}  // namespace pqm
