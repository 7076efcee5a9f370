#include "analyzer/formats/text_report.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/formats/rulings.hpp"
#include "analyzer/formats/table.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {
namespace {

using enum Table::Alignment;

/// Text after a label. Its later lines start under its first.
std::string hanging(std::string_view label, Style style, std::string_view text, const Palette& paint) {
  const std::size_t indent = 3 + displayWidth(label);
  std::string lines;
  for (const std::string& line : wrapped(printable(text), kTerminalWidth - indent))
    lines += (lines.empty() ? "  " + paint(style, label) + " " : std::string(indent, ' ')) + line + '\n';
  return lines;
}

/// A bound's formula, and under it the parts that it names.
std::vector<std::string> linesOf(const Bound& bound, std::size_t width) {
  constexpr std::string_view kWhere = "where ";
  std::vector<std::string> lines =
      wrapped(bound.inParts.empty() ? bound.formula : bound.inParts.front(), width);
  for (std::size_t part = 1; part < bound.inParts.size(); ++part) {
    std::string lead(kWhere);
    for (const std::string& line : wrapped(bound.inParts[part], width - kWhere.size()))
      lines.push_back(std::exchange(lead, std::string(kWhere.size(), ' ')) + line);
  }
  return lines;
}

std::string renderFootnotes(const Footnotes& footnotes, const Palette& paint) {
  std::string text;
  for (const auto& [mark, reason] : footnotes.all()) text += hanging(mark, Style::Pointer, reason, paint);
  return text;
}

std::string renderHeading(const EntryReport& entry, const Palette& paint) {
  const core::Definition& definition = *entry.definition;
  const std::string file = "(" + entry.file + ")";
  const std::size_t indent = std::min(displayWidth(definition.name) + 3, kTerminalWidth / 3);
  const std::vector<std::string> type = wrapped(printable(definition.type), kTerminalWidth - indent);
  const bool fileFits = indent + displayWidth(type.back()) + 2 + displayWidth(file) <= kTerminalWidth;
  std::string text = fmt::format("{} : {}{}  {}\n", paint(Style::Strong, definition.name),
                                 fmt::join(type, '\n' + std::string(indent, ' ')), fileFits ? "" : "\n",
                                 paint(Style::Faint, file));
  if (!entry.requirements().empty())
    text +=
        hanging("requires", Style::Plain, fmt::format("{}", fmt::join(entry.requirements(), " && ")), paint);
  const std::string inputs = describeInputsOf(entry);
  return inputs.empty() ? text : text + hanging("at", Style::Plain, inputs, paint);
}

std::string renderCosts(const EntryReport& entry, Footnotes& footnotes, const Palette& paint) {
  const bool showsValues = hasValuesWorthShowing(entry);
  // What the other columns may take. A leading term stands beside a short bound, and under any other.
  constexpr std::size_t kRoomForNamesAndMarks = 36;
  constexpr std::size_t kLongestBeside = 48;
  constexpr std::size_t kLongestValueBeside = 30;
  const std::size_t room = kTerminalWidth - kRoomForNamesAndMarks - (showsValues ? kLongestValueBeside : 0);
  Table table({Left, Left, Left, Right, Left, Left});
  const auto addSection = [&](const char* title, const std::vector<Cost>& costs) {
    if (costs.empty()) return;
    const bool hasBounds = costs.front().bound.has_value();
    table.add({});
    table.add({{title, Style::Faint},
               {hasBounds ? "kind" : "", Style::Faint},
               {hasBounds ? "bound" : "", Style::Faint},
               {showsValues ? "value" : "", Style::Faint}});
    for (const Cost& cost : costs) {
      const Bound bound = cost.bound.value_or(Bound());
      std::vector<std::string> lines = linesOf(bound, room);
      const std::string leading = showsValues || bound.leading.empty() ? "" : "~ " + bound.leading;
      const bool isBeside =
          lines.size() == 1 && lines[0].size() <= kLongestBeside && kLongestBeside + leading.size() <= room;
      for (const std::string& line :
           isBeside || leading.empty() ? std::vector<std::string>() : wrapped(leading, room))
        lines.push_back(line);
      table.add({{core::nameOf(cost.quantity)},
                 {std::string(cost.bound ? nameOf(bound.kind) : ""), styleOf(bound.kind)},
                 {lines[0], bound.formula == "0" ? Style::Faint : Style::Strong},
                 {showsValues && cost.value ? cost.value->get_str() : ""},
                 {footnotes.markFor(bound.reason), Style::Pointer},
                 {isBeside ? leading : "", Style::Faint}});
      for (const std::string& line : std::span(lines).subspan(1))
        table.add({{}, {}, {line, line.starts_with('~') ? Style::Faint : Style::Strong}});
    }
  };
  addSection("metric", entry.metrics);
  addSection("gate", entry.gateCounts);
  return table.render(paint);
}

std::string renderCaveats(const EntryReport& entry, const Palette& paint) {
  std::string text;
  for (const std::string& caveat : caveatsOf(entry)) text += hanging("note:", Style::Pointer, caveat, paint);
  return text;
}

std::string renderVerdicts(const EntryReport& entry, const Palette& paint) {
  constexpr std::size_t kRoomForAClaim = kTerminalWidth - 26;
  Table table({Left, Left, Left});
  for (const Ruling& ruling : rulingsOn(entry)) {
    const Style style = ruling.isFormula ? Style::Strong : Style::Plain;
    const std::vector<std::string> claim = wrapped(ruling.claim, kRoomForAClaim);
    table.add({{std::string(nameOf(ruling.topic))}, {ruling.verdict, ruling.style}, {claim[0], style}});
    for (const std::string& line : std::span(claim).subspan(1)) table.add({{}, {}, {line, style}});
    for (const std::string& detail : ruling.details) {
      for (const std::string& line : wrapped(detail, kRoomForAClaim)) table.add({{}, {}, {line}});
    }
    if (!ruling.replay.empty()) table.add({{}, {}, {ruling.replay, Style::Pointer}});
  }
  return table.render(paint);
}

std::string asParagraph(const std::string& lines) { return lines.empty() ? lines : '\n' + lines; }

}  // namespace

std::string renderEntries(const Report& report, const Palette& paint) {
  std::string text;
  for (const EntryReport& entry : report.entries) {
    const bool isUnfinishedRun = entry.run && entry.metrics.empty() && entry.gateCounts.empty();
    if (isUnfinishedRun) continue;
    Footnotes footnotes;
    text += (text.empty() ? "" : "\n") + renderHeading(entry, paint) + renderCosts(entry, footnotes, paint);
    text += asParagraph(renderFootnotes(footnotes, paint) + renderCaveats(entry, paint));
    if (entry.explanation) text += renderExplanation(*entry.explanation, paint);
    text += asParagraph(renderVerdicts(entry, paint));
  }
  return text;
}

std::string renderSummary(const Report& report, const Palette& paint) {
  const std::string summary = summaryOf(report);
  if (summary.empty()) return {};
  return fmt::format("{}: {}\n", paint(styleOf(report.status), nameOf(report.status)), summary);
}

}  // namespace pqm
