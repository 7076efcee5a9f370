#include "analyzer/driver/attempt.hpp"

#include <new>
#include <utility>

namespace pqm {

bool attempt(Report& report, const std::string& file, const std::function<void()>& part) {
  const std::size_t firstFinding = report.findings.size();
  bool finished = false;
  try {
    part();
    finished = true;
  } catch (const DiagnosticError& error) {
    addProblem(report, error.diagnostic());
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
