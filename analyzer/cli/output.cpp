#include "analyzer/cli/output.hpp"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <unistd.h>

#include "analyzer/cli/attempt.hpp"
#include "analyzer/formats/formats.hpp"
#include "analyzer/report/json_report.hpp"
#include "analyzer/report/text_report.hpp"

namespace pqm {
namespace {

namespace fs = std::filesystem;

/// Streams do not say why they failed, but the system call under them does.
std::error_code lastError() { return {errno != 0 ? errno : EIO, std::generic_category()}; }

std::error_code write(std::ostream& stream, std::string_view text) {
  errno = 0;
  return stream << text << std::flush ? std::error_code() : lastError();
}

std::error_code write(std::ostream& target, const Writer& writer) {
  std::ostream stream(target.rdbuf());
  errno = 0;
  try {
    stream.exceptions(std::ios::badbit | std::ios::failbit);
    writer(stream);
    stream.flush();
  } catch (const std::ios::failure&) {
    return lastError();
  }
  return {};
}

std::error_code writeFile(const fs::path& path, const Writer& writer) {
  std::ofstream file(path, std::ios::binary);
  if (!file) return lastError();
  if (const std::error_code error = write(file, writer)) return error;
  file.close();
  return file ? std::error_code() : lastError();
}

/// A file beside its target, which is removed unless it has taken the target's place.
class Draft {
 public:
  explicit Draft(const fs::path& target)
      : path_(target.parent_path() / (".pqm-analyze-" + std::to_string(getpid()) + ".tmp")) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    std::error_code ignored;
    fs::remove(path_, ignored);
  }

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

std::error_code replaceFile(const fs::path& path, const Writer& writer) {
  std::error_code error;
  const fs::path target = fs::weakly_canonical(path, error);
  if (error) return error;
  const Draft draft(target);
  error = writeFile(draft.path(), writer);
  std::error_code ignored;
  if (const fs::file_status old = fs::status(target, ignored); fs::exists(old)) {
    fs::permissions(draft.path(), old.permissions(), ignored);
  }
  if (!error) fs::rename(draft.path(), target, error);
  return error;
}

/// Writes the parts of the text report with a blank line between them, and gives the first error on `out`.
std::error_code writeText(const Report& report, const Console& console) {
  const std::string entries = renderEntries(report, Palette(console.outHasColours));
  const std::string findings = renderFindings(report, Palette(console.errHasColours));
  const std::string summary = renderSummary(report, Palette(console.outHasColours));
  const std::error_code error = write(console.out, entries);
  if (!findings.empty()) write(console.err, (entries.empty() ? "" : "\n") + findings);
  return error || summary.empty() ? error : write(console.out, "\n" + summary);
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
  }
  return renderPlainText(report);
}

std::error_code writeDocument(const Report& report, Format format, const Console& console) {
  // QREF has no place for diagnostics.
  if (format == Format::Qref) write(console.err, renderFindings(report, Palette(console.errHasColours)));
  return write(console.out, render(report, format));
}

}  // namespace

void deliver(Report& report, const Options& options, const Console& console) {
  const bool isInFile = options.outputFile && attempt(report, {}, [&] {
                          writeWhole(*options.outputFile, render(report, options.format));
                        });
  // The file's format may have asked for these, and they would bury the summary on the terminal.
  if (isInFile && !options.explains) {
    for (EntryReport& entry : report.entries) entry.explanation.reset();
  }
  const std::error_code error = options.format == Format::Text || isInFile
                                    ? writeText(report, console)
                                    : writeDocument(report, options.format, console);
  // A reader that has seen enough, as `head` does, is no failure.
  if (!error || error == std::errc::broken_pipe) return;
  report.escalate(Status::Error);
  const Report failure{
      .findings = {{{.code = Code::Io, .message = "cannot write to standard output: " + error.message()}}}};
  write(console.err, renderFindings(failure, Palette(console.errHasColours)));
}

void writeToStandardOutput(std::ostream& out, const Writer& writer) {
  const std::error_code error = write(out, writer);
  if (error && error != std::errc::broken_pipe)
    fail(Code::Io, {}, "cannot write to standard output: " + error.message());
}

void writeWhole(const std::string& path, std::string_view contents) {
  writeWhole(path, [&](std::ostream& out) { out << contents; });
}

void writeWhole(const std::string& path, const Writer& writer) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  // A device or a pipe cannot be replaced.
  error = fs::exists(status) && !fs::is_regular_file(status) ? writeFile(path, writer)
                                                             : replaceFile(path, writer);
  if (error) fail(Code::Io, {}, "cannot write `" + path + "`: " + error.message());
}

}  // namespace pqm
