#pragma once

#include <string>

#include "analyzer/report/report.hpp"

namespace pqm {

/// Writes the proofs of each entry to `folder`, as `FILE.ENTRY.0001.smt2` and so on, and removes any further
/// ones of an earlier call. Throws an `io` error.
void writeProofs(const Report& report, const std::string& folder);

}  // namespace pqm
