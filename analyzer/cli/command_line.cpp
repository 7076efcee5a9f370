#include "analyzer/cli/command_line.hpp"

#include <filesystem>
#include <ostream>

#include "analyzer/cli/delivery.hpp"
#include "analyzer/cli/proof_files.hpp"
#include "analyzer/cli/request.hpp"
#include "analyzer/cli/trace.hpp"
#include "analyzer/driver/attempt.hpp"
#include "analyzer/driver/driver.hpp"
#include "analyzer/driver/large_stack.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

/// Whether or not it exists yet.
bool isSameFile(const std::string& one, const std::string& other) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const auto resolved = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  return fs::equivalent(one, other, ignored) || (!resolved(one).empty() && resolved(one) == resolved(other));
}

void refuseClashingFiles(const Options& options) {
  std::vector<std::string> inputs = options.files;
  if (options.baselineFile) inputs.push_back(*options.baselineFile);
  std::vector<std::string> outputs;
  const auto claim = [&](std::string_view flag, const std::string& path) {
    for (const std::string& input : inputs) {
      if (isSameFile(input, path))
        fail(Code::Usage, {}, ticked(flag) + " would overwrite the input " + ticked(input));
    }
    for (const std::string& output : outputs) {
      if (isSameFile(output, path)) fail(Code::Usage, {}, ticked(path) + " would be written twice");
    }
    outputs.push_back(path);
  };
  if (options.circuitFile) claim("-o", *options.circuitFile);
  if (options.outputFile) claim("-o", *options.outputFile);
  for (const FurtherReport& further : options.furtherReports) claim("--also", further.path);
}

/// One command line, from its arguments to its exit code.
class Invocation {
 public:
  explicit Invocation(const Console& console) : console_(console) {}

  Status perform(const std::vector<std::string>& arguments) {
    options_.format = formatAskedFor(arguments);
    attempt(answer_.report, {}, [&] {
      Options parsed = parseOptions(arguments);
      refuseClashingFiles(parsed);
      options_ = std::move(parsed);
      dispatch();
    });
    deliver(answer_.report, options_, consoleForReport());
    return answer_.report.status;
  }

 private:
  /// Standard output that is meant for a circuit gets nothing else.
  Console consoleForReport() const {
    if (options_.command != Command::Export || options_.circuitFile) return console_;
    return {console_.in, console_.err, console_.err, console_.errHasColours, console_.errHasColours};
  }

  /// Standard output that is meant for a document gets nothing else.
  std::ostream& prose() const { return options_.format == Format::Text ? console_.out : console_.err; }

  void dispatch() {
    if (options_.command == Command::Help) {
      prose() << options_.helpText;
    } else if (options_.command == Command::Version) {
      prose() << kToolName << ' ' << toolVersion() << '\n';
    } else {
      Trace trace(prose());
      answer_ = pqm::perform(requestFor(options_, console_, trace));
      if (options_.proofFolder && !answer_.report.entries.empty())
        writeProofs(answer_.report, *options_.proofFolder);
    }
  }

  const Console& console_;
  Options options_;
  Answer answer_;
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
