#pragma once

// The report for people. Its three parts are apart because diagnostics go to another stream.

#include <string>

#include "analyzer/report/report.hpp"
#include "analyzer/wording/terminal.hpp"

namespace pqm {

std::string renderEntries(const Report& report, const Palette& paint);
/// A part of an entry.
std::string renderExplanation(const explain::Explanation& explanation, const Palette& paint);
std::string renderFindings(const Report& report, const Palette& paint);
/// One line with the status of an analysis; empty if no entry was analysed.
std::string renderSummary(const Report& report, const Palette& paint);

}  // namespace pqm
