#pragma once

// What to do, and to which programs. Names and formulas are still text, since only a program gives them a
// meaning.

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analyzer/driver/observers.hpp"
#include "analyzer/driver/values.hpp"
#include "analyzer/export/format.hpp"
#include "semantics/reference/semantics.hpp"
#include "semantics/source/language.hpp"

namespace pqm {

struct Source {
  /// Unused if there is a `stream`.
  std::string path;
  /// Absent if the path's extension tells it.
  std::optional<Language> language;
  std::istream* stream = nullptr;

  /// As reports show it.
  std::string name() const { return stream != nullptr ? "<stdin>" : path; }
};

/// The parts of an entry's report that are made only on request.
struct Extras {
  bool proofs = false;
  /// Of the whole entry. A refuted budget has one anyway.
  bool explanation = false;
  bool illustrations = false;
};

/// Infer bounds, and decide safety and budgets.
struct AnalysisJob {
  std::vector<std::string> budgets;
  std::vector<std::string> assumptions;
  /// The metric that the annotations of a `.pq` signature limit.
  std::optional<Metric> signatureMetric;
  std::optional<std::string> baselineFile;
  Extras extras;
};

/// Make one run of each entry.
struct RunJob {
  /// Without the parameters.
  RunInputs inputs;
  /// Absent for the fast machine.
  std::optional<reference::Semantics> semantics;
  Tracer* tracer = nullptr;
};

/// Write the circuit of one run.
struct ExportJob {
  /// Without the parameters.
  RunInputs inputs;
  ExportFormat format = ExportFormat::Text;
  /// Gives the writer of the circuit a stream. It is not called if the run fails.
  std::function<void(const std::function<void(std::ostream&)>&)> deliver;
  /// A run that fails is reported anyway.
  bool reportsRun = true;
};

struct Request {
  std::vector<Source> sources;
  /// Empty for the default entries.
  std::vector<std::string> entries;
  std::vector<ParameterText> parameters;
  /// Empty for all.
  std::vector<std::string> metrics;
  std::variant<AnalysisJob, RunJob, ExportJob> job;
  /// How many files or entries to work on at once. Absent for one on each core.
  std::optional<std::size_t> threads;
  ProgressMaker showProgress = [](Stage, std::size_t) { return std::make_unique<Progress>(); };
};

}  // namespace pqm
