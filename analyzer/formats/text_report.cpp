#include "analyzer/formats/text_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/formats/rulings.hpp"
#include "analyzer/formats/table.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {
namespace {

using enum Table::Alignment;

std::string renderFootnotes(const Footnotes& footnotes, const Palette& paint) {
  std::string text;
  for (const auto& [mark, reason] : footnotes.all())
    text += fmt::format("  {} {}\n", paint(Style::Pointer, mark), printable(reason));
  return text;
}

std::string renderHeading(const EntryReport& entry, const Palette& paint) {
  const core::Definition& definition = *entry.definition;
  std::string text = fmt::format("{} : {}  {}\n", paint(Style::Strong, definition.name),
                                 printable(definition.type), paint(Style::Faint, "(" + entry.file + ")"));
  if (!entry.requirements().empty()) {
    text += printable(fmt::format("  requires {}", fmt::join(entry.requirements(), " && "))) + '\n';
  }
  const std::string inputs = describeInputsOf(entry);
  return inputs.empty() ? text : text + "  at " + printable(inputs) + '\n';
}

std::string renderCosts(const EntryReport& entry, Footnotes& footnotes, const Palette& paint) {
  const bool showsValues = hasValuesWorthShowing(entry);
  Table table({Left, Left, Left, Right, Left});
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
      table.add({{core::nameOf(cost.quantity)},
                 {std::string(cost.bound ? nameOf(bound.kind) : ""), styleOf(bound.kind)},
                 {bound.formula, bound.formula == "0" ? Style::Faint : Style::Strong},
                 {showsValues && cost.value ? cost.value->get_str() : ""},
                 {footnotes.markFor(bound.reason), Style::Pointer}});
    }
  };
  addSection("metric", entry.metrics);
  addSection("gate", entry.gateCounts);
  return table.render(paint);
}

std::string renderCaveats(const EntryReport& entry, const Palette& paint) {
  std::string text;
  for (const std::string& caveat : caveatsOf(entry))
    text += fmt::format("  {} {}\n", paint(Style::Pointer, "note:"), caveat);
  return text;
}

std::string renderVerdicts(const EntryReport& entry, const Palette& paint) {
  Table table({Left, Left, Left});
  for (const Ruling& ruling : rulingsOn(entry)) {
    table.add({{std::string(nameOf(ruling.topic))},
               {ruling.verdict, ruling.style},
               {ruling.claim, ruling.isFormula ? Style::Strong : Style::Plain}});
    for (const std::string& detail : ruling.details) table.add({{}, {}, {detail}});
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
