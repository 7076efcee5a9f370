#pragma once

#include "analyzer/driver/request.hpp"
#include "analyzer/report/report.hpp"
#include "semantics/load/program.hpp"

namespace pqm {

/// A source, read and checked.
struct Input {
  Program program;
  Language language;
  Origin origin;
};

/// Throws if no reader is chosen or the stream fails; what a reader finds is in the program's diagnostics.
Input readInput(const Source& source);

}  // namespace pqm
