// The library's front on the driver.

#include "pqm/api.hpp"

#include <charconv>
#include <sstream>

#include "analyzer/api/public_report.hpp"
#include "analyzer/driver/attempt.hpp"
#include "analyzer/driver/driver.hpp"
#include "analyzer/driver/large_stack.hpp"

namespace pqm::api {
namespace {

static_assert(static_cast<int>(pqm::Language::Qasm) == static_cast<int>(Language::Qasm));

std::vector<ParameterText> textsOf(const Parameters& parameters) {
  std::vector<ParameterText> texts;
  for (const auto& [name, value] : parameters) addParameter(texts, name + '=' + value);
  return texts;
}

Request requestFor(const AnalysisOptions& options) {
  AnalysisJob job{.budgets = options.budgets, .assumptions = options.assumptions};
  if (options.baseline) job.baselineFile = options.baseline->string();
  Request request{
      .entries = options.entries, .parameters = textsOf(options.parameters), .job = std::move(job)};
  for (const std::string& names : options.metrics) addMetrics(request.metrics, names);
  return request;
}

Request requestFor(const RunOptions& options) {
  RunInputs inputs{.outcomes = options.inputs.outcomes};
  for (const Natural& datum : options.inputs.data) inputs.data.push_back(parseDatum(datum.digits));
  inputs.fuel = options.fuel.value_or(inputs.fuel);
  Request request{.parameters = textsOf(options.inputs.parameters), .job = RunJob{std::move(inputs)}};
  if (options.entry) request.entries.push_back(*options.entry);
  return request;
}

template <typename Options>
Report answer(const std::vector<Source>& sources, const Options& options) {
  Report report;
  try {
    runOnLargeStack([&] {
      Answer answer;
      attempt(answer.report, {}, [&] {
        Request request = requestFor(options);
        request.sources = sources;
        answer = perform(request);
      });
      report = publicReport(answer.report);
    });
  } catch (const std::exception& error) {
    report.diagnostics.push_back({.code = "internal", .message = error.what()});
  }
  return report;
}

template <typename Options>
Report answer(std::string_view text, Language language, const Options& options) {
  std::istringstream stream{std::string(text)};
  return answer({{{}, static_cast<pqm::Language>(language), &stream}}, options);
}

}  // namespace

std::optional<std::uint64_t> Natural::toUint64() const {
  std::uint64_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

Report analyzeFiles(const std::vector<std::filesystem::path>& files, const AnalysisOptions& options) {
  std::vector<Source> sources;
  sources.reserve(files.size());
  for (const std::filesystem::path& file : files) sources.push_back({file.string()});
  return answer(sources, options);
}

Report analyzeSource(std::string_view source, Language language, const AnalysisOptions& options) {
  return answer(source, language, options);
}

Report runFile(const std::filesystem::path& file, const RunOptions& options) {
  return answer({{file.string()}}, options);
}

Report runSource(std::string_view source, Language language, const RunOptions& options) {
  return answer(source, language, options);
}

std::string_view version() { return toolVersion(); }

}  // namespace pqm::api
