#include "analyzer/cli/attempt.hpp"

#include <algorithm>
#include <new>
#include <utility>

namespace pqm {
namespace {

/// A bad flag fails in the same way for each entry of a file.
bool isReported(const Diagnostic& diagnostic, const std::string& file, const Report& report) {
  return std::any_of(report.findings.begin(), report.findings.end(), [&](const Finding& finding) {
    return finding.file == file && finding.diagnostic.message == diagnostic.message &&
           finding.diagnostic.span.begin == diagnostic.span.begin;
  });
}

}  // namespace

bool attempt(Report& report, const std::string& file, const std::function<void()>& part) {
  const std::size_t firstFinding = report.findings.size();
  bool finished = false;
  try {
    part();
    finished = true;
  } catch (const DiagnosticError& error) {
    if (!isReported(error.diagnostic(), file, report)) addProblem(report, error.diagnostic());
  } catch (const std::bad_alloc&) {
    addProblem(report, {.code = Code::Limit, .message = "there is not enough memory"});
  } catch (const std::exception& error) {
    addProblem(report, {.code = Code::Internal,
                        .message = std::string("unexpected failure: ") + error.what(),
                        .help = "this is a bug in pqm-analyze; please report it, with the input"});
  }
  for (std::size_t i = firstFinding; i < report.findings.size(); ++i) {
    if (report.findings[i].file.empty()) report.findings[i].file = file;
  }
  return finished;
}

void addProblem(Report& report, Diagnostic diagnostic) {
  if (diagnostic.severity == Severity::Error) {
    report.escalate(diagnostic.code == Code::Internal ? Status::Internal : Status::Error);
  }
  report.findings.push_back({std::move(diagnostic)});
}

}  // namespace pqm
