#pragma once

// What a command found, before any format is chosen. Spans point into `Program`s, which must outlive it.

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <gmpxx.h>

#include "semantics/core/definition.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm {

namespace baseline {
struct Comparison;
}
namespace explain {
struct Explanation;
}
namespace illustrate {
struct Illustrations;
}

/// In the order of the exit codes.
enum class Status : std::uint8_t { Ok, Failed, Error, Undecided, Internal };

enum class Verdict : std::uint8_t { Proved, Refuted, Unknown };

struct ParameterValue {
  std::string name;
  std::variant<mpz_class, bool, double> value;
};

/// All that decides one run.
struct Witness {
  /// Every `Nat` and `Bool` parameter, in the entry's order.
  std::vector<ParameterValue> parameters;
  /// The answers of `dynlift`.
  std::vector<bool> outcomes;
  /// The numbers and `Bool`s inside list arguments, in order.
  std::vector<mpz_class> data;
  /// For a budget: the run's cost, and what was allowed.
  std::optional<mpz_class> value;
  std::optional<mpz_class> limit;
  bool replayed = false;
};

struct Bound {
  enum class Kind : std::uint8_t { Exact, Upper, None };
  Kind kind = Kind::None;
  /// A `Nat` expression over the parameters; empty for `None`.
  std::string formula;
  /// Why it is not exact, and where.
  std::string reason;
  /// The checker proved every sum, recurrence and ceiling under it. False for `None`.
  bool isCertified = false;

  /// A number that needed no solver.
  static Bound exactly(const mpz_class& value) { return {Kind::Exact, value.get_str(), {}, true}; }
};

struct Cost {
  core::Quantity quantity;
  /// Absent in the report of a single run.
  std::optional<Bound> bound;
  std::optional<mpz_class> value;
};

void sortByName(std::vector<Cost>& costs);

struct BudgetResult {
  std::string budget;
  /// Its `when`, or empty.
  std::string when;
  Verdict verdict = Verdict::Unknown;
  std::optional<Witness> witness;
  /// Why it is `Unknown`.
  std::string reason;
  /// If it is refuted: where the witness's cost comes from.
  std::shared_ptr<const explain::Explanation> explanation;
};

struct Validation {
  std::size_t runs = 0;
  std::size_t violations = 0;
};

struct EntryReport {
  std::string file;
  const core::Definition* definition = nullptr;
  /// What the entry needs of its inputs beyond its own `requires`: that a circuit it inverts has an inverse.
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
  /// Some run may make a qubit after freeing one, so one layout may not reach both `qubits` and `depth`.
  bool reusesQubits = false;
  /// Absent in the report of a single run.
  std::optional<Verdict> safety;
  std::vector<BudgetResult> budgets;
  std::optional<Validation> validation;
  // Each is null unless it was asked for.
  std::shared_ptr<const baseline::Comparison> comparison;
  std::shared_ptr<const explain::Explanation> explanation;
  std::shared_ptr<const illustrate::Illustrations> illustrations;
  /// On request: all that was proved, each as an SMT-LIB script.
  std::vector<std::string> proofs;
  /// Present in the report of a single run: what decided it.
  std::optional<Witness> run;
  /// The arguments that give `file` to a command.
  std::vector<std::string> fileArguments;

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
std::string_view nameOf(Bound::Kind kind);
std::string_view nameOf(Severity severity);
/// As `--param` takes it.
std::string spellingOf(const ParameterValue& parameter);
/// As `--outcomes` takes them.
std::string spellingOf(const std::vector<bool>& outcomes);

inline constexpr std::string_view kToolName = "pqm-analyze";
std::string_view toolVersion();

}  // namespace pqm
