#pragma once

#include <iosfwd>
#include <span>

#include "analyzer/cli/baseline_gate.hpp"
#include "analyzer/cli/command_line.hpp"
#include "analyzer/cli/entries.hpp"

namespace pqm {

// Each adds its entries and findings to the report. One entry that fails does not hide the others.

/// `pqm-analyze FILE...`. The gate is null without `--baseline`.
void analyzeCommand(std::span<const ChosenEntry> entries, const Options& options, const BaselineGate* gate,
                    const Console& console, Report& report);
/// `pqm-analyze run FILE`
void runCommand(std::span<const ChosenEntry> entries, const Options& options, std::ostream& traceOut,
                Report& report);
/// `pqm-analyze export FILE`. It reports the run only if the circuit goes to a file, or if the run fails.
void exportCommand(std::span<const ChosenEntry> entries, const Options& options, std::ostream& out,
                   Report& report);

}  // namespace pqm
