#pragma once

#include <functional>
#include <string>

#include "analyzer/report/report.hpp"

namespace pqm {

/// Does one part of a request, so that its failure does not hide the other parts: whatever it throws becomes
/// a finding. All findings that it adds are marked as being about `file`. Gives whether it finished.
bool attempt(Report& report, const std::string& file, const std::function<void()>& part);

/// Adds a diagnostic that says the request could not be met, or warns of it.
void addProblem(Report& report, Diagnostic diagnostic);

}  // namespace pqm
