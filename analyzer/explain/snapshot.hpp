#pragma once

#include <span>
#include <vector>

#include "analyzer/explain/sites.hpp"
#include "semantics/concrete/inspector.hpp"

namespace pqm::explain {

/// A call in progress, with the wires that it holds.
struct Activation {
  /// Its definition is empty if it is in the `.pq` prelude.
  Call call;
  std::vector<Register> registers;
};

/// What to call the wires that this source text holds.
std::string registerNameAt(const Span& span);

/// The calls in progress inside the innermost open box, or else in the run, outermost first. `functions` has
/// the code of each `Return` frame. The span of the last call is left for the caller to fill in.
std::vector<Activation> takeSnapshot(const Machine<concrete::Domain>& machine,
                                     std::span<const core::Function* const> functions, const Sites& sites,
                                     Metric metric);

}  // namespace pqm::explain
