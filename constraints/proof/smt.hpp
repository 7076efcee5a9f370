#pragma once

// Questions that are worth the time of Z3.

#include <cstdint>

#include "constraints/algebra/evaluate.hpp"
#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

struct Search {
  enum class Outcome : std::uint8_t {
    /// The condition holds nowhere.
    Impossible,
    /// It holds at `point`, by exact evaluation.
    Found,
    /// It may hold at `point`, for some values of its unknowns.
    Suspected,
    Undecided,
  };
  Outcome outcome = Outcome::Undecided;
  Point point;

  bool hasPoint() const { return outcome == Outcome::Found || outcome == Outcome::Suspected; }
};

/// A guess that is hard to prove is mostly wrong, so it gets less than what a user asked about.
enum class Effort : std::uint8_t { ForAGuess, Full };

/// Looks for a point at which the condition holds. The effort is counted, so the answer is the same on every
/// machine.
Search findPoint(Cond condition, Effort effort = Effort::Full);

/// As `proves`, with Z3 for what the quick prover leaves.
bool establishes(Cond facts, Cond goal);
/// The same, with the effort that a guess is worth.
bool confirms(Cond facts, Cond guess);

}  // namespace pqm::algebra
