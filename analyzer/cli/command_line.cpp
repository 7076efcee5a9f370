#include "analyzer/cli/command_line.hpp"

#include <deque>
#include <filesystem>
#include <ostream>

#include "analyzer/cli/attempt.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/large_stack.hpp"
#include "analyzer/cli/output.hpp"

namespace pqm {
namespace {

void refuseToOverwriteInput(const Options& options) {
  const std::optional<std::string>& output = options.circuitFile ? options.circuitFile : options.outputFile;
  if (!output) return;
  for (const std::string& file : options.files) {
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
    deliver(report_, options_, consoleForReport());
    return report_.status;
  }

 private:
  /// Standard output that is meant for a circuit gets nothing else.
  Console consoleForReport() const {
    if (options_.command != Command::Export || options_.circuitFile) return console_;
    return {console_.in, console_.err, console_.err, console_.errHasColours, console_.errHasColours};
  }

  void dispatch() {
    // With `--json`, standard output is kept for the document.
    std::ostream& prose = options_.format == Format::Json ? console_.err : console_.out;
    switch (options_.command) {
      case Command::Analyze: return analyzeCommand(loadEntries(), options_, report_);
      case Command::Run: return runCommand(loadEntries(), options_, prose, report_);
      case Command::Export: return exportCommand(loadEntries(), options_, console_.out, report_);
      case Command::Help: prose << options_.helpText; return;
      case Command::Version: prose << kToolName << ' ' << toolVersion() << '\n'; return;
    }
  }

  std::vector<ChosenEntry> loadEntries() {
    std::vector<ChosenEntry> entries;
    for (const std::string& file : options_.files) {
      attempt(report_, displayName(file), [&] {
        Input& input = inputs_.emplace_back(readInput(file, options_, console_.in));
        for (const Diagnostic& diagnostic : input.program.diagnostics()) addProblem(report_, diagnostic);
        if (input.program.hasErrors()) return;
        for (ChosenEntry& entry : chooseEntries(input, options_, report_))
          entries.push_back(std::move(entry));
      });
    }
    // Otherwise a parameter may belong to a file that could not be loaded.
    if (report_.status == Status::Ok) checkParameterNames(entries, options_);
    return entries;
  }

  const Console& console_;
  Options options_;
  /// The report points into these.
  std::deque<Input> inputs_;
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
