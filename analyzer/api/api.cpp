// The library goes through the command line and its JSON report. Those are what stays stable, and so the two
// cannot come to disagree.

#include "pqm/api.hpp"

#include <charconv>
#include <sstream>

#include "analyzer/api/typed_report.hpp"
#include "analyzer/cli/command_line.hpp"

namespace pqm::api {
namespace {

class Call {
 public:
  explicit Call(const AnalysisOptions& options) {
    addEach("--entry", options.entries);
    addParameters(options.parameters);
    addEach("--metrics", options.metrics);
    addEach("--budget", options.budgets);
    addEach("--assume", options.assumptions);
    if (options.baseline) add("--baseline", operandFor(*options.baseline));
  }

  explicit Call(const RunOptions& options) {
    arguments_.emplace_back("run");
    if (options.entry) add("--entry", *options.entry);
    addParameters(options.inputs.parameters);
    std::string outcomes;
    for (const bool outcome : options.inputs.outcomes) outcomes += outcome ? '1' : '0';
    if (!outcomes.empty()) add("--outcomes", outcomes);
    std::string data;
    for (const Natural& datum : options.inputs.data) data += ',' + datum.digits;
    if (!data.empty()) add("--data", data.substr(1));
    if (options.fuel) add("--fuel", std::to_string(*options.fuel));
  }

  Report onFiles(const std::vector<std::filesystem::path>& files) {
    for (const std::filesystem::path& file : files) arguments_.push_back(operandFor(file));
    return perform({});
  }

  Report onSource(std::string_view source, Language language) {
    add("--from", language == Language::Pqm ? "pqm" : language == Language::Pq ? "pq" : "qasm");
    arguments_.emplace_back("-");
    return perform(source);
  }

 private:
  /// A path must not read as a flag, as standard input or as a command.
  static std::string operandFor(const std::filesystem::path& file) {
    const std::string path = file.string();
    const bool isBareWord = !file.empty() && !file.has_parent_path() && !file.has_extension();
    return path.starts_with('-') || isBareWord ? "./" + path : path;
  }

  void add(const char* flag, const std::string& value) { arguments_.insert(arguments_.end(), {flag, value}); }

  void addEach(const char* flag, const std::vector<std::string>& values) {
    for (const std::string& value : values) add(flag, value);
  }

  void addParameters(const Parameters& parameters) {
    for (const auto& [name, value] : parameters) add("--param", name + '=' + value);
  }

  Report perform(std::string_view source) {
    std::istringstream in{std::string(source)};
    std::ostringstream out;
    std::ostringstream err;
    const auto status = static_cast<Status>(runCommandLine(arguments_, {in, out, err}));
    if (out.view().empty()) return {status, {}, {{.code = "internal", .message = err.str()}}};
    return typedReport(status, out.str());
  }

  std::vector<std::string> arguments_{"--json"};
};

}  // namespace

std::optional<std::uint64_t> Natural::toUint64() const {
  std::uint64_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

Report analyzeFiles(const std::vector<std::filesystem::path>& files, const AnalysisOptions& options) {
  return Call(options).onFiles(files);
}

Report analyzeSource(std::string_view source, Language language, const AnalysisOptions& options) {
  return Call(options).onSource(source, language);
}

Report runFile(const std::filesystem::path& file, const RunOptions& options) {
  return Call(options).onFiles({file});
}

Report runSource(std::string_view source, Language language, const RunOptions& options) {
  return Call(options).onSource(source, language);
}

std::string_view version() { return PQM_VERSION; }

}  // namespace pqm::api
