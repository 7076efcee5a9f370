#pragma once

#include <utility>
#include <vector>

#include "analyzer/symbolic/values/template.hpp"

namespace pqm::symbolic {

/// What fills a loop's template before the iteration at its index.
struct LoopState {
  std::vector<std::pair<Template::Filling, Expr>> formulas;
  /// That the formulas are naturals.
  Cond facts;
  /// They mention unknowns of the loop's body.
  bool dependsOnOutcomes = false;
  /// No number was left as an unknown of its own.
  bool isSolved = false;
};

/// Takes out of an iteration's counts and net change the parts that are a multiple of a number's own change,
/// and returns those multiples of the number. `for _ in 0..m/2 { H(q); } m = m - m/2;` has as many gates as m
/// loses, whether or not the m/2 can be summed.
Effect takeStoredPart(Effect& iteration, const LoopState& state);

/// `probe` ran the body from the template, and its value's second part, the next state, fits the template
/// again.
LoopState solveLoopState(const Template& state, const Value& initial, const Outcome& probe,
                         const algebra::Range& range, const Span& span, Path& path);

}  // namespace pqm::symbolic
