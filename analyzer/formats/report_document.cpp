#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/formats/document.hpp"
#include "analyzer/formats/rulings.hpp"
#include "analyzer/wording/excerpt.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm::document {
namespace {

/// Followed by a colon, unless there is none.
Phrase placeOf(const Span& span, const std::string& fileWithoutSpan = {}) {
  const std::string place = describePlace(span, fileWithoutSpan);
  return place.empty() ? Phrase() : code(place) + plain(": ");
}

void writeFinding(const Finding& finding, const Report& report, Writer& writer) {
  const Diagnostic& diagnostic = finding.diagnostic;
  writer.paragraph(plain(fmt::format("{} ({})", nameOf(diagnostic.severity), nameOf(diagnostic.code)),
                         diagnostic.severity == Severity::Error ? Style::Bad : Style::Caution) +
                   plain(" ") + placeOf(diagnostic.span, finding.file) + message(diagnostic.message));
  if (diagnostic.span.file != nullptr) {
    const Excerpt excerpt = excerptOf(diagnostic.span);
    writer.listing({excerpt.line, std::string(excerpt.markStart, ' ') + excerpt.mark()});
  }
  std::vector<Phrase> remarks;
  for (const Note& note : diagnostic.notes) remarks.push_back(placeOf(note.span) + message(note.message));
  if (const std::string command = replayCommand(report, finding); !command.empty())
    remarks.push_back(plain("replay: ") + code(command));
  if (!diagnostic.help.empty()) remarks.push_back(plain("help: ") + message(diagnostic.help));
  if (!remarks.empty()) writer.list(remarks);
}

/// "2 proved, 1 refuted".
Phrase tallyOf(const std::vector<Ruling>& rulings, Topic topic) {
  std::vector<const Ruling*> kinds;
  for (const Ruling& ruling : rulings) {
    const auto isSame = [&](const Ruling* kind) { return kind->verdict == ruling.verdict; };
    if (ruling.topic == topic && std::none_of(kinds.begin(), kinds.end(), isSame)) kinds.push_back(&ruling);
  }
  Phrase tally;
  for (const Ruling* kind : kinds) {
    const auto count = std::count_if(rulings.begin(), rulings.end(), [&](const Ruling& ruling) {
      return ruling.topic == topic && ruling.verdict == kind->verdict;
    });
    if (!tally.empty()) tally = std::move(tally) + plain(", ");
    tally = std::move(tally) +
            plain(kind->isFormula ? fmt::format("{} {}", count, kind->verdict) : kind->verdict, kind->style);
  }
  return tally;
}

void writeOverview(const Report& report, Writer& writer) {
  constexpr std::size_t kMostEntriesListed = 500;
  if (report.entries.size() < 2 || report.entries.size() > kMostEntriesListed) return;
  Grid grid{{{"entry"}, {"file"}, {"budgets"}, {"baseline"}, {"safety"}}};
  for (const EntryReport& entry : report.entries) {
    const std::vector<Ruling> rulings = rulingsOn(entry);
    grid.rows.push_back({code(entry.definition->name), code(entry.file), tallyOf(rulings, Topic::Budget),
                         tallyOf(rulings, Topic::Baseline), tallyOf(rulings, Topic::Safety)});
  }
  writeTable(std::move(grid), writer);
}

void writeSignature(const EntryReport& entry, Writer& writer) {
  const std::vector<std::string> parameters = entry.parameters();
  writer.heading(Level::Section,
                 code(entry.definition->name) +
                     plain(parameters.empty() ? "" : fmt::format(" ({})", fmt::join(parameters, ", "))));
  Phrase signature = code(entry.definition->type) + plain(" in ") + code(entry.file);
  if (!entry.requirements().empty()) {
    signature = std::move(signature) + plain(", requires ") +
                code(fmt::format("{}", fmt::join(entry.requirements(), " && ")));
  }
  const std::string inputs = describeInputsOf(entry);
  writer.paragraph(inputs.empty() ? signature : signature + plain(", at ") + code(inputs));
}

void writeRulings(const EntryReport& entry, Writer& writer) {
  Grid grid{{{"check"}, {"verdict"}, {"of"}}};
  for (const Ruling& ruling : rulingsOn(entry)) {
    Phrase claim = ruling.isFormula ? code(ruling.claim) : message(ruling.claim);
    for (const std::string& detail : ruling.details) claim = std::move(claim) + plain("; ") + message(detail);
    grid.rows.push_back(
        {plain(std::string(nameOf(ruling.topic))), plain(ruling.verdict, ruling.style), std::move(claim)});
  }
  writeTable(std::move(grid), writer);
}

void writeCosts(const EntryReport& entry, Writer& writer) {
  const bool showsValues = hasValuesWorthShowing(entry);
  Footnotes footnotes;
  const auto writeSection = [&](const char* title, const std::vector<Cost>& costs) {
    Grid grid{{{title}, {"kind"}, {"bound"}, {"value", true}}};
    for (const Cost& cost : costs) {
      const Bound bound = cost.bound.value_or(Bound());
      const std::string mark = footnotes.markFor(bound.reason);
      const Style style = bound.kind == Bound::Kind::Exact ? Style::Plain : styleOf(bound.kind);
      grid.rows.push_back({code(core::nameOf(cost.quantity)),
                           plain(std::string(cost.bound ? nameOf(bound.kind) : ""), style) +
                               plain(mark.empty() ? "" : " " + mark),
                           code(bound.formula),
                           plain(showsValues && cost.value ? cost.value->get_str() : "")});
    }
    writeTable(std::move(grid), writer);
  };
  writeSection("metric", entry.metrics);
  writeSection("gate", entry.gateCounts);
  std::vector<Phrase> remarks;
  for (const auto& [mark, reason] : footnotes.all()) remarks.push_back(plain(mark + " ") + message(reason));
  for (const std::string& caveat : caveatsOf(entry)) remarks.push_back(plain(caveat));
  if (!remarks.empty()) writer.list(remarks);
}

void writeEntry(const EntryReport& entry, Writer& writer) {
  writeSignature(entry, writer);
  writeRulings(entry, writer);
  writeCosts(entry, writer);
  if (entry.illustrations) writer.pictures(*entry.illustrations);
  writeExplanations(entry, writer);
}

}  // namespace

void write(const Report& report, Writer& writer) {
  writer.heading(Level::Title, plain(std::string(kToolName) + ": ") +
                                   plain(std::string(nameOf(report.status)), styleOf(report.status)));
  if (const std::string summary = summaryOf(report); !summary.empty()) writer.paragraph(plain(summary + "."));
  if (report.baseline) writer.paragraph(plain("The baseline is ") + code(report.baseline->file) + plain("."));
  writeOverview(report, writer);
  if (!report.findings.empty()) writer.heading(Level::Section, plain("Problems"));
  for (const Finding& finding : report.findings) {
    if (!writer.endPart()) return;
    writeFinding(finding, report, writer);
  }
  for (const EntryReport& entry : report.entries) {
    if (!writer.endPart()) return;
    writeEntry(entry, writer);
  }
  writer.endPart();
}

}  // namespace pqm::document
