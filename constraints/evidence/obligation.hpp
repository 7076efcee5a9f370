#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "constraints/algebra/rewrite.hpp"

namespace pqm::algebra {

/// A formula that is put forward for `unknown(function, parameters)`.
struct Candidate {
  Symbol function;
  std::vector<Symbol> parameters;
  Expr value;
};

/// Replaces each use of the candidates' functions by its formula. The candidates must outlive it.
Rewriter expanding(const std::vector<Candidate>& candidates);

/// That two formulas compare so wherever the facts hold, whatever their unknowns are.
struct Comparison {
  enum class Relation : std::uint8_t { AtMost, Equal };

  Cond facts;
  Expr left;
  Relation relation;
  Expr right;

  Cond goal() const { return relation == Relation::Equal ? equal(left, right) : atMost(left, right); }
};

/// One thing that must hold for a result to be right.
struct ProofObligation {
  /// As in "the step of a sum".
  std::string_view role;
  /// It names the candidates, so that another solver can put them in and do the algebra itself.
  Comparison comparison;
  std::vector<Candidate> candidates;

  /// With the candidates' formulas in place.
  Comparison expanded() const;
};

}  // namespace pqm::algebra
