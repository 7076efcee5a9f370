#include <set>

#include <fmt/format.h>

#include "analyzer/formats/text_report.hpp"
#include "analyzer/wording/excerpt.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {
namespace {

constexpr std::size_t kGutterWidth = 5;

std::string asPrefix(const std::string& place) { return place.empty() ? place : place + ": "; }

std::string renderSource(const Span& span, Style markStyle, const Palette& paint) {
  if (span.file == nullptr) return {};
  const Excerpt excerpt = excerptOf(span);
  const std::string gutter = fmt::format("{:>{}}", span.start().line, kGutterWidth);
  return fmt::format("{} {}\n{} {}{}\n", paint(Style::Faint, gutter + " |"), excerpt.line,
                     paint(Style::Faint, std::string(gutter.size(), ' ') + " |"),
                     std::string(excerpt.markStart, ' '), paint(markStyle, excerpt.mark()));
}

std::string renderRemark(std::string_view label, const std::string& text, const Palette& paint) {
  return text.empty() ? "" : fmt::format("  {}: {}\n", paint(Style::Pointer, label), printable(text));
}

std::string renderFinding(const Finding& finding, const Report& report, const Palette& paint) {
  const Diagnostic& diagnostic = finding.diagnostic;
  const Style style = diagnostic.severity == Severity::Error ? Style::Bad : Style::Caution;
  std::string text =
      fmt::format("{}{} {}\n", paint(Style::Strong, asPrefix(describePlace(diagnostic.span, finding.file))),
                  paint(style, fmt::format("{}[{}]:", nameOf(diagnostic.severity), nameOf(diagnostic.code))),
                  paint(Style::Strong, diagnostic.message));
  text += renderSource(diagnostic.span, style, paint);
  for (const Note& note : diagnostic.notes) {
    text += fmt::format("{}{} {}\n", printable(asPrefix(describePlace(note.span))),
                        paint(Style::Pointer, "note:"), printable(note.message));
    text += renderSource(note.span, Style::Pointer, paint);
  }
  // A budget's witness stands beside its verdict.
  if (finding.witness && diagnostic.code != Code::Budget) {
    text += renderRemark("at", describeInputs(*finding.witness), paint);
    if (finding.entry && !report.entries[*finding.entry].run)
      text += renderRemark("replay", replayCommand(report.entries[*finding.entry], *finding.witness), paint);
  }
  return text + renderRemark("help", diagnostic.help, paint);
}

}  // namespace

std::string renderFindings(const Report& report, const Palette& paint) {
  std::string text;
  // Entries that share a definition may each have the same to say of it.
  std::set<std::string> shown;
  for (const Finding& finding : report.findings) {
    const auto [block, isNew] = shown.insert(renderFinding(finding, report, paint));
    if (isNew) text += (text.empty() ? "" : "\n") + *block;
  }
  return text;
}

}  // namespace pqm
