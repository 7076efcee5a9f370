#pragma once

// pqm-analyze as a library. Options mean what the flags of the same names do, and results what the fields of
// the JSON report do.
//
// Bad input does not throw: it gives a report with `Status::Error`. Calls share no state, so threads may make
// them at the same time. Later versions may add members at the end of a struct.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pqm::api {

/// A natural number of any size.
struct Natural {
  /// In decimal.
  std::string digits;

  /// Nothing if it does not fit.
  std::optional<std::uint64_t> toUint64() const;
};

/// Values by name, written as for `--param`: `8`, `2^20`, `true`, `0.5`.
using Parameters = std::map<std::string, std::string>;

/// All that decides one run of an entry.
struct Inputs {
  Parameters parameters{};
  /// The answers of `dynlift`, in order; false once they run out.
  std::vector<bool> outcomes{};
  /// The `Nat`s and `Bool`s inside list arguments, in order; 0 once they run out.
  std::vector<Natural> data{};
};

struct AnalysisOptions {
  std::vector<std::string> entries{};
  Parameters parameters{};
  /// Names of metrics and gates. Empty means all but those that must be named: `two_qubit_gates`,
  /// `two_qubit_depth`, `toffoli_depth` and `scheduled_depth`. `circuit` is the default without `steps`.
  std::vector<std::string> metrics{};
  /// Such as `qubits <= 2*n + 3`.
  std::vector<std::string> budgets{};
  /// Such as `n <= 1024`.
  std::vector<std::string> assumptions{};
  /// A file that holds the JSON of an earlier report.
  std::optional<std::filesystem::path> baseline{};
};

struct RunOptions {
  std::optional<std::string> entry{};
  Inputs inputs{};
  /// The most steps to take.
  std::optional<std::uint64_t> fuel{};
};

enum class Language { Pqm, Pq, Qasm };
/// The values are the exit codes of the command line.
enum class Status { Ok = 0, Failed = 1, Error = 2, Undecided = 3, Internal = 4 };
enum class Verdict { Proved, Refuted, Unknown };
enum class Severity { Error, Warning };

struct Bound {
  /// Every run that does not fault has just this cost; none has more; or no bound was found.
  enum class Kind { Exact, Upper, None };

  Kind kind = Kind::None;
  /// A `Nat` expression of the language, in which `-` stops at 0 and `/` rounds down. Empty for `None`.
  std::string formula;
  /// Why it is not exact.
  std::string reason;
  /// The checker proved every sum, recurrence and ceiling under it, or it needed none.
  bool certified = false;
  /// The terms of `formula` that grow fastest. Empty if they are all of it, or are not known.
  std::string leading{};
};

struct Cost {
  /// Absent for a run.
  std::optional<Bound> bound;
  /// What a run measured, or the bound's value once its parameters are all fixed.
  std::optional<Natural> value;
};

/// A run that breaks a budget or faults.
struct Witness {
  Inputs inputs;
  /// For a budget: the run's cost, and what was allowed.
  std::optional<Natural> value;
  std::optional<Natural> limit;
  /// False if the run is too long to make, and an exact bound refutes alone.
  bool replayed = false;
};

struct Budget {
  std::string text;
  /// Its `when`, or empty.
  std::string condition;
  Verdict verdict = Verdict::Unknown;
  std::optional<Witness> witness;
  /// Why it is `Unknown`.
  std::string reason;
};

struct Entry {
  std::string file;
  std::string name;
  std::string type;
  std::vector<std::string> parameters;
  /// The bounds and verdicts hold where all of these do.
  std::vector<std::string> requirements;
  std::map<std::string, Cost> metrics;
  /// Without gates that never occur.
  std::map<std::string, Cost> gateCounts;
  /// Whether no run faults. Absent for a run.
  std::optional<Verdict> safety;
  std::vector<Budget> budgets;
  /// A gate that `gateCounts` lacks may occur all the same.
  bool gateCountsIncomplete = false;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  /// Such as `syntax` or `budget`. Later versions may add codes.
  std::string code;
  std::string message;
  std::string help;
  /// Empty, and 0, where there is no such place. Lines and columns count from 1.
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
  /// The name of the entry that it is about, or empty.
  std::string entry;
  std::optional<Witness> witness;
};

struct Report {
  Status status = Status::Internal;
  std::vector<Entry> entries;
  std::vector<Diagnostic> diagnostics;
  /// The whole report, as `--json` prints it.
  std::string json;
};

// A file's extension chooses its language. Source text is named `<stdin>`, and imports relative to the
// working directory.

/// Infers bounds, and decides safety and budgets, for every size.
Report analyzeFiles(const std::vector<std::filesystem::path>& files, const AnalysisOptions& options = {});
Report analyzeSource(std::string_view source, Language language, const AnalysisOptions& options = {});

/// Makes one run, and measures its costs.
Report runFile(const std::filesystem::path& file, const RunOptions& options = {});
Report runSource(std::string_view source, Language language, const RunOptions& options = {});

/// Such as `0.1.0`.
std::string_view version();

}  // namespace pqm::api
