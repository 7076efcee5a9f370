#pragma once

// What `run` and `export` share: the inputs of one concrete run, and its report.

#include <span>
#include <vector>

#include "analyzer/driver/entries.hpp"

namespace pqm {

/// Unless the program rounds one, only a command that shows angles needs the value of a `Real`.
enum class Reals : std::uint8_t { Optional, Required };

/// Of several default entries, `main` and those whose parameters are all given; else all the entries.
std::vector<const ChosenEntry*> entriesToRun(std::span<const ChosenEntry> entries, const Request& request);

class SingleRun {
 public:
  /// Throws a `usage` error if a parameter has no value.
  SingleRun(const ChosenEntry& entry, const Request& request, const RunInputs& inputs, Reals reals);

  const RunInputs& inputs() const { return inputs_; }
  const std::vector<ParameterValue>& parameters() const { return fixed_; }
  /// Adds the entry with its costs, or with what ended its run.
  void addTo(Report& report, RunResult result) const;

 private:
  const ChosenEntry& entry_;
  std::vector<ParameterValue> fixed_;
  std::vector<core::Quantity> quantities_;
  bool wantsEveryGate_;
  RunInputs inputs_;
};

}  // namespace pqm
