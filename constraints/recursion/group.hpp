#pragma once

#include <optional>
#include <vector>

#include "constraints/algebra/workspace.hpp"
#include "constraints/equations/recursion.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra::guess {

/// Equations that depend on each other and on nothing else unsolved.
struct Group {
  std::vector<Symbol> parameters;
  /// What is known of the parameters alone.
  Cond domain;
  /// All that is known at a call, and at the calls that it makes.
  Cond facts;
  std::vector<Recursion::Call> calls;
  std::vector<Recursion::Equation> equations;

  /// The same equations without the parameters that only pass through them.
  Group narrowed() const;

  /// Comparisons of the parameters that hold whenever a call is made.
  std::vector<Cond> guards() const;
  /// Naturals that may fall from one call to the next: the room that a guard leaves, and the parameters.
  std::vector<Expr> measures() const;
  bool mentionsFunction(Expr value) const;
  /// Whether every equation is monotone, by its flag or by proof.
  bool isMonotone() const;
  /// A formula over the parameters, at other arguments.
  Expr at(Expr value, std::span<const Expr> arguments) const;
  /// An equation's right side, with a candidate for its function.
  Expr unfold(const Recursion::Equation& equation, Expr candidate) const;
};

/// A method that runs out of work finds nothing, and leaves the next one its turn.
template <typename Method>
auto withinAllowance(Method method) -> decltype(method()) {
  constexpr Work kWorkForOneMethod{900'000};
  return attempt(kWorkForOneMethod, method);
}

/// Follows a recursion whose calls all have the same arguments down to its base, and solves the way back as a
/// loop. The values are exact, and may hold unknowns.
std::optional<std::vector<Expr>> solveAlongChain(const Group& group);

// These take a group of one equation.

/// Tries the two methods below, on the parts of the equation if it is linear. Nothing worse than `weakest` is
/// sought.
Solution solveSingle(const Group& group, Solution::Kind weakest);
/// For a recursion that splits a range of indices in two, and whose leaves cost what their index says.
std::optional<Expr> sumOverLeaves(const Group& group);
/// Fits a closed form to the equation's first values, and proves it.
std::optional<Expr> solveByFitting(const Group& group);
bool isFixedPoint(const Group& group, Expr candidate, Prover prover);
enum class Orders : std::uint8_t {
  All,
  /// Powers alone, which say less and are easier to prove.
  Coarse,
};
/// Tries orders of growth from the lowest up, each with the least constants for which the induction goes
/// through.
std::optional<Expr> boundByGrowth(const Group& group, Orders wanted);

}  // namespace pqm::algebra::guess
