#pragma once

// Each job, on the entries that were chosen for it. It adds their reports and findings to the report.

#include <span>

#include "analyzer/driver/baseline_gate.hpp"
#include "analyzer/driver/entries.hpp"

namespace pqm {

/// The gate is null without a baseline.
void analyzeEntries(std::span<const ChosenEntry> entries, const Request& request, const AnalysisJob& job,
                    const BaselineGate* gate, Report& report);
void runEntries(std::span<const ChosenEntry> entries, const Request& request, const RunJob& job,
                Report& report);
void exportEntry(std::span<const ChosenEntry> entries, const Request& request, const ExportJob& job,
                 Report& report);

}  // namespace pqm
