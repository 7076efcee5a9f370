#pragma once

// The report for other tools and for the browser. The same report always gives the same bytes.

#include <string>

#include "analyzer/report/report.hpp"

namespace pqm {

/// SARIF 2.1.0, as GitHub code scanning takes it. Paths are made relative to the working folder.
std::string renderSarif(const Report& report);

/// GitHub's Markdown. It leaves out the last entries and problems rather than outgrow a job summary.
std::string renderMarkdown(const Report& report);

/// One page that needs no other file and no script.
std::string renderHtml(const Report& report);

/// A `tabular` for each entry, which needs no package.
std::string renderLatex(const Report& report);

/// QREF v1, with formulas in Bartiq's syntax.
std::string renderQref(const Report& report);

}  // namespace pqm
