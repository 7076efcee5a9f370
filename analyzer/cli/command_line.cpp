#include "analyzer/cli/command_line.hpp"

#include <algorithm>
#include <filesystem>
#include <ostream>

#include "analyzer/cli/attempt.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/delivery.hpp"
#include "analyzer/cli/large_stack.hpp"
#include "analyzer/cli/tasks.hpp"

namespace pqm {
namespace {

void refuseToOverwriteInput(const Options& options) {
  const std::optional<std::string>& output = options.circuitFile ? options.circuitFile : options.outputFile;
  if (!output) return;
  std::vector<std::string> inputs = options.files;
  if (options.baselineFile) inputs.push_back(*options.baselineFile);
  for (const std::string& file : inputs) {
    std::error_code ignored;
    if (std::filesystem::equivalent(file, *output, ignored)) {
      fail(Code::Usage, {}, "`-o` would overwrite the input `" + file + "`");
    }
  }
}

/// One command line, from its arguments to its exit code.
class Invocation {
 public:
  explicit Invocation(const Console& console) : console_(console) {}

  Status perform(const std::vector<std::string>& arguments) {
    options_.format = formatAskedFor(arguments);
    attempt(report_, {}, [&] {
      Options parsed = parseOptions(arguments);
      refuseToOverwriteInput(parsed);
      options_ = std::move(parsed);
      dispatch();
    });
    report_.dropRepeatedFindings();
    deliver(report_, options_, consoleForReport());
    return report_.status;
  }

 private:
  /// Standard output that is meant for a circuit gets nothing else.
  Console consoleForReport() const {
    if (options_.command != Command::Export || options_.circuitFile) return console_;
    return {console_.in, console_.err, console_.err, console_.errHasColours, console_.errHasColours};
  }

  /// Standard output that is meant for a document gets nothing else.
  std::ostream& prose() const { return options_.format == Format::Text ? console_.out : console_.err; }

  Console consoleWithProgressIf(bool isWanted) const {
    Console console = console_;
    if (!isWanted) console.progressAfter.reset();
    return console;
  }

  void dispatch() {
    switch (options_.command) {
      case Command::Analyze: return analyzeFiles();
      case Command::Run:
      case Command::Export: return runOnce();
      case Command::Help: prose() << options_.helpText; return;
      case Command::Version: prose() << kToolName << ' ' << toolVersion() << '\n'; return;
    }
  }

  void analyzeFiles() {
    std::optional<BaselineGate> baseline;
    const BaselineGate* gate = options_.baselineFile ? &baseline.emplace(options_) : nullptr;
    analyzeCommand(loadEntries(gate), options_, gate, console_, report_);
  }

  void runOnce() {
    const std::vector<ChosenEntry> entries = loadEntries(nullptr);
    const bool writesAsItGoes =
        options_.trace || (options_.command == Command::Export && !options_.circuitFile);
    Progress progress(consoleWithProgressIf(!writesAsItGoes), "running", 1);
    progress.start(displayName(options_.files.front()));
    if (options_.command == Command::Run) return runCommand(entries, options_, prose(), report_);
    exportCommand(entries, options_, console_.out, report_);
  }

  std::vector<ChosenEntry> load(std::size_t position, const BaselineGate* gate, Report& report) {
    Input& input = inputs_[position].emplace(readInput(options_.files[position], options_, console_.in));
    for (const Diagnostic& diagnostic : input.program.diagnostics()) addProblem(report, diagnostic);
    if (input.program.hasErrors()) return {};
    return chooseEntries(input, options_,
                         gate != nullptr ? gate->namesStoredFor(input) : std::vector<std::string>(), report);
  }

  std::vector<ChosenEntry> loadEntries(const BaselineGate* gate) {
    const std::vector<std::string>& files = options_.files;
    inputs_.resize(files.size());
    std::vector<std::vector<ChosenEntry>> chosen(files.size());
    std::vector<Task> tasks;
    for (std::size_t i = 0; i < files.size(); ++i)
      tasks.push_back({displayName(files[i]), [&, i](Report& part) { chosen[i] = load(i, gate, part); }});
    // The program may be being typed on that terminal.
    const bool readsStream = std::count(files.begin(), files.end(), kStandardStream) > 0;
    Progress progress(consoleWithProgressIf(!readsStream), "reading", tasks.size());
    performAll(tasks, options_.jobs, progress, report_);

    std::vector<ChosenEntry> entries;
    for (const std::vector<ChosenEntry>& ofFile : chosen)
      entries.insert(entries.end(), ofFile.begin(), ofFile.end());
    // Otherwise a parameter may belong to a file that could not be loaded.
    if (report_.status == Status::Ok) checkParameterNames(entries, options_);
    return entries;
  }

  const Console& console_;
  Options options_;
  /// One for each file, unless it could not be read. The report points into these.
  std::vector<std::optional<Input>> inputs_;
  Report report_;
};

}  // namespace

int runCommandLine(const std::vector<std::string>& arguments, const Console& console) {
  Status status = Status::Internal;
  try {
    runOnLargeStack([&] { status = Invocation(console).perform(arguments); });
  } catch (const std::exception& error) {
    console.err << "error[internal]: cannot make the report: " << error.what() << '\n';
  }
  return static_cast<int>(status);
}

}  // namespace pqm
