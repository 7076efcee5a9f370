#include "analyzer/cli/delivery.hpp"

#include <utility>

#include "analyzer/cli/output.hpp"
#include "analyzer/driver/attempt.hpp"
#include "analyzer/formats/formats.hpp"
#include "analyzer/formats/json_report.hpp"
#include "analyzer/formats/text_report.hpp"

namespace pqm {
namespace {

/// Writes the parts of the text report with a blank line between them, and gives the first error on `out`.
std::error_code writeText(const Report& report, const Console& console) {
  const std::string entries = renderEntries(report, Palette(console.outHasColours));
  const std::string findings = renderFindings(report, Palette(console.errHasColours));
  const std::string summary = renderSummary(report, Palette(console.outHasColours));
  const std::error_code error = writeAndFlush(console.out, entries);
  if (!findings.empty()) writeAndFlush(console.err, (entries.empty() ? "" : "\n") + findings);
  return error || summary.empty() ? error : writeAndFlush(console.out, "\n" + summary);
}

std::string renderPlainText(const Report& report) {
  const Palette plain(false);
  std::string text;
  for (const auto render : {renderEntries, renderFindings, renderSummary}) {
    const std::string part = render(report, plain);
    text += text.empty() || part.empty() ? part : "\n" + part;
  }
  return text;
}

std::string render(const Report& report, Format format) {
  switch (format) {
    case Format::Text: break;
    case Format::Json: return renderJson(report);
    case Format::Sarif: return renderSarif(report);
    case Format::Markdown: return renderMarkdown(report);
    case Format::Html: return renderHtml(report);
    case Format::Qref: return renderQref(report);
    case Format::Latex: return renderLatex(report);
  }
  return renderPlainText(report);
}

std::error_code writeDocument(const Report& report, Format format, const Console& console) {
  // These have no place for diagnostics.
  if (format == Format::Qref || format == Format::Latex)
    writeAndFlush(console.err, renderFindings(report, Palette(console.errHasColours)));
  return writeAndFlush(console.out, render(report, format));
}

/// As the format would have it alone: without the breakdown that only another format asked for.
Report tailoredTo(Format format, Report report, const Options& options) {
  if (options.explains || hasBreakdown(format)) return report;
  for (EntryReport& entry : report.entries) entry.explanation.reset();
  return report;
}

}  // namespace

void deliver(Report& report, const Options& options, const Console& console) {
  const auto store = [&](Format format, const std::string& path) {
    return attempt(report, {},
                   [&] { writeWhole(path, render(tailoredTo(format, report, options), format)); });
  };
  for (const FurtherReport& further : options.furtherReports) store(further.format, further.path);
  const bool isInFile = options.outputFile && store(options.format, *options.outputFile);
  const Format shown = isInFile ? Format::Text : options.format;
  report = tailoredTo(shown, std::move(report), options);
  const std::error_code error =
      shown == Format::Text ? writeText(report, console) : writeDocument(report, shown, console);
  Report failure;
  if (attempt(failure, {}, [&] { ensureStandardOutputWorked(error); })) return;
  report.escalate(failure.status);
  writeAndFlush(console.err, renderFindings(failure, Palette(console.errHasColours)));
}

}  // namespace pqm
