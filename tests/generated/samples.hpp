#pragma once

// Runs of an entry at inputs that the analyzer's own validation, which keeps to the smallest sizes and to
// thresholds, is unlikely to have tried.

#include <string>
#include <vector>

#include "analyzer/report/report.hpp"
#include "semantics/concrete/run.hpp"
#include "tests/support/random.hpp"

namespace pqm::generated {

struct Sample {
  RunInputs inputs;
  RunResult run;

  bool finished() const { return run.ending == RunResult::Ending::Finished; }
  bool faulted() const { return run.ending == RunResult::Ending::Faulted; }
};

/// Most are small, and the others lie around the program's large constants. A parameter's values depend on
/// the seed, its name and at most two constants, so they outlive the shrinking of the rest of the program.
std::vector<Sample> samplesOf(const core::EntryPlan& plan, testing::Seed seed,
                              const std::vector<core::Quantity>& extraDepths = {});
Sample replay(const core::EntryPlan& plan, const Witness& witness,
              const std::vector<core::Quantity>& extraDepths = {});

std::vector<ParameterValue> parametersOf(const core::EntryPlan& plan, const Sample& sample);
/// As the flags of `pqm-analyze run`, followed by any data.
std::string describe(const core::EntryPlan& plan, const Sample& sample);

}  // namespace pqm::generated
