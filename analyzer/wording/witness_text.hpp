#pragma once

// The inputs of a run, in words and as a command.

#include <string>
#include <vector>

#include "analyzer/report/report.hpp"

namespace pqm {

/// `n = 20, fast = true`.
std::string describeParameters(const std::vector<ParameterValue>& parameters);

/// `n = 20, outcomes 0110`, with long lists cut short; empty if nothing decides the run.
std::string describeInputs(const Witness& witness);
/// Those of its run, or what `--param` fixed.
std::string describeInputsOf(const EntryReport& entry);

/// The `run` command that replays a witness, quoted for a POSIX shell.
std::string replayCommand(const EntryReport& entry, const Witness& witness);
/// Empty unless the finding has a witness that was replayed.
std::string replayCommand(const Report& report, const Finding& finding);

}  // namespace pqm
