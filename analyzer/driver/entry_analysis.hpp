#pragma once

#include "analyzer/analysis/request.hpp"
#include "analyzer/baseline/pairing.hpp"
#include "analyzer/driver/request.hpp"
#include "semantics/load/program.hpp"

namespace pqm {

/// Analyses one entry, compares it with its counterpart in a baseline if there is a baseline, and explains
/// it. The report has no other entry or finding.
Report analyzeEntry(const Program& program, const AnalysisRequest& request, const Extras& extras = {},
                    const baseline::Counterpart* counterpart = nullptr);

}  // namespace pqm
