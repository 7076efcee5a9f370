#include "analyzer/driver/driver.hpp"

#include "analyzer/driver/attempt.hpp"
#include "analyzer/driver/jobs.hpp"
#include "analyzer/driver/tasks.hpp"

namespace pqm {
namespace {

class Driver {
 public:
  Driver(const Request& request, Answer& answer)
      : request_(request), inputs_(answer.inputs), report_(answer.report) {}

  void operator()(const AnalysisJob& job) {
    std::optional<BaselineGate> baseline;
    const BaselineGate* gate =
        job.baselineFile ? &baseline.emplace(*job.baselineFile, request_.sources) : nullptr;
    analyzeEntries(loadEntries(job.signatureMetric, gate), request_, job, gate, report_);
  }

  void operator()(const RunJob& job) {
    const std::vector<ChosenEntry> entries = loadEntries();
    const std::unique_ptr<Progress> progress = startRunning();
    runEntries(entries, request_, job, report_);
  }

  void operator()(const ExportJob& job) {
    const std::vector<ChosenEntry> entries = loadEntries();
    const std::unique_ptr<Progress> progress = startRunning();
    exportEntry(entries, request_, job, report_);
  }

 private:
  std::unique_ptr<Progress> startRunning() const {
    std::unique_ptr<Progress> progress = request_.showProgress(Stage::Running, 1);
    progress->start(request_.sources.front().name());
    return progress;
  }

  std::vector<ChosenEntry> loadEntries(std::optional<Metric> signatureMetric = {},
                                       const BaselineGate* gate = nullptr) {
    const std::vector<Source>& sources = request_.sources;
    inputs_.resize(sources.size());
    std::vector<std::vector<ChosenEntry>> chosen(sources.size());
    const auto load = [&](std::size_t at, Report& part) {
      Input& input = inputs_[at].emplace(readInput(sources[at]));
      for (const Diagnostic& diagnostic : input.program.diagnostics()) addProblem(part, diagnostic);
      if (input.program.hasErrors()) return;
      chosen[at] =
          chooseEntries(input, request_.entries, signatureMetric,
                        gate != nullptr ? gate->namesStoredFor(input) : std::vector<std::string>(), part);
    };
    std::vector<Task> tasks;
    for (std::size_t at = 0; at < sources.size(); ++at)
      tasks.push_back({sources[at].name(), std::bind_front(load, at)});
    performAll(tasks, request_.threads, *request_.showProgress(Stage::Reading, tasks.size()), report_);

    std::vector<ChosenEntry> entries;
    for (const std::vector<ChosenEntry>& ofFile : chosen)
      entries.insert(entries.end(), ofFile.begin(), ofFile.end());
    // Otherwise a parameter may belong to a file that could not be loaded.
    if (report_.status == Status::Ok) checkParameterNames(entries, request_);
    return entries;
  }

  const Request& request_;
  std::vector<std::optional<Input>>& inputs_;
  Report& report_;
};

}  // namespace

Answer perform(const Request& request) {
  Answer answer;
  attempt(answer.report, {}, [&] {
    if (request.sources.empty()) fail(Code::Usage, {}, "no file is given");
    std::visit(Driver(request, answer), request.job);
  });
  answer.report.dropRepeatedFindings();
  return answer;
}

}  // namespace pqm
