#pragma once

// What a command found, before any format is chosen. Spans point into `Program`s, which must outlive it.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/report/comparison.hpp"
#include "analyzer/report/illustrations.hpp"
#include "semantics/source/diagnostic.hpp"
#include "semantics/source/language.hpp"

namespace pqm {

/// In the order of the exit codes.
enum class Status : std::uint8_t { Ok, Failed, Error, Undecided, Internal };

enum class Verdict : std::uint8_t { Proved, Refuted, Unknown };

struct BudgetResult {
  std::string budget;
  /// Its `when`, or empty.
  std::string when;
  Verdict verdict = Verdict::Unknown;
  std::optional<Witness> witness;
  /// Why it is `Unknown`.
  std::string reason;
  /// If it is refuted: where the witness's cost comes from.
  std::optional<explain::Explanation> explanation;
};

struct Validation {
  std::size_t runs = 0;
  std::size_t violations = 0;
};

/// How a program was given, so that a command can give it again.
struct Origin {
  /// Absent for standard input.
  std::optional<std::string> path;
  /// Absent if the path's extension tells it.
  std::optional<Language> language;
};

struct EntryReport {
  std::string file;
  const core::Definition* definition = nullptr;
  /// What the entry needs beyond its own `requires`: that a circuit has an inverse, or that a real is finite.
  std::vector<std::string> impliedRequirements;
  /// The parameters that `--param` fixed.
  std::vector<ParameterValue> fixed;
  /// If `--metrics` cut the report down: all that was looked for.
  std::optional<std::vector<core::Quantity>> selected;
  /// The costs that were read off the only run, and hold at `fixed` alone.
  std::vector<core::Quantity> settledByRun;
  /// The cost model's metrics in its order, then the program's own.
  std::vector<Cost> metrics;
  /// By name, without gates that never occur.
  std::vector<Cost> gateCounts;
  /// A gate that `gateCounts` lacks may occur all the same.
  bool mayHaveOtherGates = false;
  /// Some run may make a qubit after freeing one, so hardware may not achieve both `qubits` and `depth`.
  bool reusesQubits = false;
  /// Absent in the report of a single run.
  std::optional<Verdict> safety;
  std::vector<BudgetResult> budgets;
  std::optional<Validation> validation;
  // Each is absent unless it was asked for.
  std::optional<baseline::Comparison> comparison;
  std::optional<explain::Explanation> explanation;
  std::optional<illustrate::Illustrations> illustrations;
  /// On request: all that was proved, each as an SMT-LIB script.
  std::vector<std::string> proofs;
  /// Present in the report of a single run: what decided it.
  std::optional<Witness> run;
  Origin origin;

  /// The names of its `Nat` and `Bool` parameters.
  std::vector<std::string> parameters() const;
  /// The written requirements, then the implied ones.
  std::vector<std::string> requirements() const;
};

struct Finding {
  Diagnostic diagnostic;
  std::optional<Witness> witness;
  /// The input that was being worked on, if any, and the position of its entry in the report.
  std::string file;
  std::optional<std::size_t> entry;
};

/// The stored report that the entries were compared with.
struct BaselineUse {
  struct Removed {
    std::string file;
    std::string name;
  };
  std::string file;
  std::vector<Removed> removed;
};

struct Report {
  Status status = Status::Ok;
  std::vector<EntryReport> entries;
  std::vector<Finding> findings;
  std::optional<BaselineUse> baseline;

  /// Makes the status at least this bad. From best to worst: ok, undecided, failed, error, internal.
  void escalate(Status worse);
  /// Adds the entries and findings of a later part of the work, and takes the worse status.
  void append(Report part);
  /// Keeps the first of the findings that say the same of one entry: at one place or, for warnings, on one
  /// line.
  void dropRepeatedFindings();
};

// The spellings that reports use.
std::string_view nameOf(Status status);
std::string_view nameOf(Verdict verdict);
std::string_view nameOf(Severity severity);

inline constexpr std::uint64_t kSchemaVersion = 1;
inline constexpr std::string_view kToolName = "pqm-analyze";
std::string_view toolVersion();

}  // namespace pqm
