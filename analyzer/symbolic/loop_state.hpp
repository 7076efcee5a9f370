#pragma once

#include <utility>
#include <vector>

#include "analyzer/symbolic/template.hpp"

namespace pqm::symbolic {

/// What fills a loop's template before the iteration at its index.
struct LoopState {
  std::vector<std::pair<Template::Filling, Expr>> formulas;
  /// That the formulas are naturals.
  Cond facts;
  /// They mention unknowns of the loop's body.
  bool dependsOnOutcomes = false;
};

/// `probe` ran the body from the template, and its value's second part, the next state, fits the template
/// again.
LoopState solveLoopState(const Template& state, const Value& initial, const Outcome& probe,
                         const algebra::Range& range, const Span& span, Path& path);

}  // namespace pqm::symbolic
