#include "analyzer/cli/request.hpp"

#include <algorithm>
#include <array>

#include "analyzer/cli/output.hpp"
#include "analyzer/cli/progress_line.hpp"

namespace pqm {
namespace {

AnalysisJob analysisFor(const Options& options) {
  std::vector<Format> formats{options.format};
  for (const FurtherReport& further : options.furtherReports) formats.push_back(further.format);
  return {.budgets = options.budgets,
          .assumptions = options.assumptions,
          .signatureMetric = options.signatureMetric,
          .baselineFile = options.baselineFile,
          .extras = {.proofs = options.proofFolder.has_value(),
                     .explanation = options.explains || std::ranges::any_of(formats, hasBreakdown),
                     .illustrations = std::ranges::count(formats, Format::Html) > 0}};
}

ExportJob exportFor(const Options& options, const Console& console) {
  const auto deliver = [&](const Writer& write) {
    options.circuitFile ? writeWhole(*options.circuitFile, write) : writeToStandardOutput(console.out, write);
  };
  return {options.run, *options.exportFormat, deliver, options.circuitFile.has_value()};
}

/// A line of progress would get in the way of a program that is being typed, or of output as it goes.
bool usesTerminal(const Options& options, Stage stage) {
  if (stage == Stage::Reading)
    return std::count(options.files.begin(), options.files.end(), kStandardStream) > 0;
  return options.trace || (options.command == Command::Export && !options.circuitFile);
}

}  // namespace

Request requestFor(const Options& options, const Console& console, Tracer& tracer) {
  Request request{.entries = options.entries,
                  .parameters = options.parameters,
                  .metrics = options.metrics,
                  .job = analysisFor(options),
                  .threads = options.jobs};
  for (const std::string& file : options.files)
    request.sources.push_back({file, options.from, file == kStandardStream ? &console.in : nullptr});
  if (options.command == Command::Run)
    request.job = RunJob{options.run, options.semantics, options.trace ? &tracer : nullptr};
  if (options.command == Command::Export) request.job = exportFor(options, console);
  request.showProgress = [&](Stage stage, std::size_t parts) -> std::unique_ptr<Progress> {
    constexpr std::array kActivities{"reading", "analysing", "running"};
    if (usesTerminal(options, stage)) return std::make_unique<Progress>();
    return std::make_unique<ProgressLine>(console, kActivities[static_cast<std::size_t>(stage)], parts);
  };
  return request;
}

}  // namespace pqm
