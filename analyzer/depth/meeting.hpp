#pragma once

// Whether two sets of wires share one, and at which values of their variables.

#include <optional>

#include "analyzer/depth/wire_set.hpp"
#include "constraints/algebra/rewrite.hpp"

namespace pqm::depth {

/// What holds wherever two sets have the same wire.
struct Meeting {
  /// Some variables, in terms of the others.
  algebra::Substitution solved;
  std::vector<Range> free;
  /// Over the free variables.
  Cond when;

  Expr at(Expr formula) const { return algebra::substituting(solved)(formula); }
};

/// Nothing if they are proved to be disjoint. Their variables have different names.
std::optional<Meeting> meetingOf(const WireSet& one, const WireSet& other, Cond facts);

/// A formula without the variables, that is at least `value` wherever they are in their ranges and meet the
/// guard.
std::optional<Expr> mostOf(Expr value, const std::vector<Range>& variables, Cond guard, Cond facts);

/// Values of the set's variables at which it may have this one wire. They prove nothing.
std::vector<algebra::Substitution> guessesFor(const WireSet& set, const WireSet& wire, Cond facts);
/// Values at which it is proved to.
std::optional<algebra::Substitution> whereIs(const WireSet& wire, const WireSet& set, Cond facts);

bool haveSamePlace(const WireSet& one, const WireSet& other, Cond facts);

}  // namespace pqm::depth
