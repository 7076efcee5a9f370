#pragma once

// Sets of wires, given by formulas.

#include <functional>
#include <stdexcept>
#include <vector>

#include "constraints/equations/range.hpp"

namespace pqm::depth {

using algebra::Cond;
using algebra::Expr;
using algebra::Range;
using algebra::Symbol;

/// A family of wires that is made in one place: an argument's register, or the ancillas of one `Init0`.
enum class Origin : std::uint32_t {
  None,
  /// For `scheduled_depth`: the answers of `dynlift`, and the qubit that was freed last.
  Answers,
  Freed,
  FirstMade,
};

/// An origin, its number of dimensions, and the place in that family: all formulas that may have cases. No
/// two live wires have the same address.
using Address = std::vector<Expr>;
Address addressIn(Origin origin, const std::vector<Expr>& place);

/// An address has no origin.
class Untraceable : public std::runtime_error {
 public:
  Untraceable() : std::runtime_error("a wire could not be told from the others") {}
};

using Change = std::function<Expr(Expr)>;
Cond changed(Cond condition, const Change& change);

/// The wires at `place`, for all values of the variables that meet the guard. A place with fewer formulas
/// than its family has dimensions stands for all wires that begin so.
struct WireSet {
  Origin origin = Origin::None;
  std::vector<Expr> place{};
  /// Innermost first. The guard says that each is in its range.
  std::vector<Range> variables{};
  Cond guard{};

  WireSet changedBy(const Change& change) const;
  /// With other names for its variables.
  WireSet over(std::span<const Symbol> names) const;
  /// For every iteration of a loop around it.
  WireSet throughout(const Range& range) const;
  WireSet where(Cond condition) const { return {origin, place, variables, guard && condition}; }
  bool placeMentions(Symbol symbol) const;
  bool operator==(const WireSet& other) const;
};

/// Each wire of `from` goes on at the address that `to` has for the same values of the variables.
struct Transfer {
  WireSet from;
  WireSet to;
};

/// One set for each case of an address. Both throw `Untraceable`.
std::vector<WireSet> setsAt(const Address& address, const std::vector<Range>& variables, Cond guard,
                            Cond facts);
std::vector<Transfer> transfersOf(const Address& from, const Address& to, const std::vector<Range>& variables,
                                  Cond guard, Cond facts);

/// The conjuncts that mention none of the variables.
Cond withoutVariables(Cond condition, const std::vector<Range>& variables);
bool mentionsAny(const algebra::Traits& traits, const std::vector<Range>& variables);

}  // namespace pqm::depth
