#pragma once

// Holds what the analyzer says of a program against runs of it. A formula is read back from the text of the
// report and evaluated on the machine, so nothing here relies on the algebra.

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "analyzer/driver/entry_analysis.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/random.hpp"

namespace pqm::generated {

enum class Failure : std::uint8_t {
  None,
  Rejected,
  Crash,
  TooSlow,
  Exception,
  InternalStatus,
  DisprovedAnswer,
  UnreadableFormula,
  BoundTooLow,
  NotExact,
  UnlistedGate,
  WrongValue,
  FalseSafety,
  FalseFaultWitness,
  FalseBudgetProof,
  FalseBudgetWitness,
};
std::string_view nameOf(Failure failure);

/// How many of some claims were of each `Bound::Kind` or `Verdict`.
template <typename Kind>
struct Counts {
  std::array<std::size_t, 3> byKind{};

  std::size_t& operator[](Kind kind) { return byKind[static_cast<std::size_t>(kind)]; }
  std::size_t operator[](Kind kind) const { return byKind[static_cast<std::size_t>(kind)]; }
  std::size_t total() const { return byKind[0] + byKind[1] + byKind[2]; }
  void operator+=(const Counts& other) {
    for (std::size_t kind = 0; kind < byKind.size(); ++kind) byKind[kind] += other.byKind[kind];
  }
};

/// What was claimed and what was checked, for one program or many.
struct Tally {
  std::array<Counts<Bound::Kind>, kStandardMetrics.size()> bounds;
  std::array<std::size_t, kStandardMetrics.size()> certified{};
  Counts<Verdict> safety;
  Counts<Verdict> budgets;
  std::size_t finishedRuns = 0;
  std::size_t faultedRuns = 0;
  std::size_t comparisons = 0;
  /// Programs whose number of gates differs between runs.
  std::size_t varyingPrograms = 0;

  void operator+=(const Tally& other);
};

struct Judgement {
  Failure failure = Failure::None;
  std::string detail;
  Tally tally;
  double seconds = 0;
};

using Analyzer = std::function<Report(const Program&, const AnalysisRequest&)>;

struct Trial {
  /// Chooses sizes, outcomes, data and budgets.
  testing::Seed seed{};
  /// Of processor time.
  std::chrono::seconds patience = testing::kPatience;
  Analyzer analyzer = [](const Program& program, const AnalysisRequest& request) {
    return analyzeEntry(program, request);
  };
};

/// Judges the entry `main`, in a process of its own.
Judgement judge(const std::string& source, const Trial& trial);

}  // namespace pqm::generated
