#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/driver/values.hpp"
#include "analyzer/export/format.hpp"
#include "semantics/circuit/metric.hpp"
#include "semantics/concrete/run.hpp"
#include "semantics/reference/semantics.hpp"
#include "semantics/source/language.hpp"

namespace pqm {

enum class Command : std::uint8_t { Analyze, Run, Export, Help, Version };
enum class Format : std::uint8_t { Text, Json, Sarif, Markdown, Html, Qref, Latex };

inline constexpr std::string_view kStandardStream = "-";

/// Whether the format shows where costs arise, even without `--explain`.
constexpr bool hasBreakdown(Format format) {
  return format == Format::Markdown || format == Format::Html || format == Format::Qref;
}

struct FurtherReport {
  Format format;
  std::string path;
};

/// A command line that makes sense by itself. Its names are not yet looked up in any file.
struct Options {
  Command command = Command::Analyze;
  std::vector<std::string> files;
  std::optional<Language> from;
  std::vector<std::string> entries;
  std::vector<ParameterText> parameters;
  std::vector<std::string> metrics;
  Format format = Format::Text;
  /// Of the report.
  std::optional<std::string> outputFile;
  /// Those of `--also`.
  std::vector<FurtherReport> furtherReports;

  // For `Analyze`.
  std::vector<std::string> budgets;
  std::vector<std::string> assumptions;
  std::optional<std::string> proofFolder;
  /// The metric that the annotations of a `.pq` signature limit.
  std::optional<Metric> signatureMetric;
  std::optional<std::string> baselineFile;
  bool explains = false;
  /// How many files or entries to work on at once. Absent for one on each core.
  std::optional<std::size_t> jobs;

  /// For `Run` and `Export`, without the parameters.
  RunInputs run;

  // For `Run`.
  /// Absent for the fast machine.
  std::optional<reference::Semantics> semantics;
  bool trace = false;

  // For `Export`.
  std::optional<ExportFormat> exportFormat;
  std::optional<std::string> circuitFile;

  /// For `Help`.
  std::string helpText;
};

/// Throws a `usage` error.
Options parseOptions(const std::vector<std::string>& arguments);

/// The format to answer in when the arguments cannot be parsed.
Format formatAskedFor(const std::vector<std::string>& arguments);

}  // namespace pqm
