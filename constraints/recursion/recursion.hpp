#pragma once

// The recurrences of a recursive function: quantities of one call, in terms of those of the calls that it
// makes.

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

struct Recursion {
  struct Call {
    /// Holds when the call is made.
    Cond facts;
    std::vector<Expr> arguments;
  };
  struct Equation {
    /// `unknown(function, arguments)` is this quantity for a call with those arguments.
    Symbol function;
    /// Its value at the parameters.
    Expr value;
    /// It is known not to fall when a function's value rises, as a cost does not. Only then does a bound on
    /// the calls give a bound on the caller.
    bool isMonotone = false;
  };

  std::vector<Symbol> parameters;
  /// Holds at every call.
  Cond domain;
  std::vector<Call> calls;
  std::vector<Equation> equations;
  /// Functions of an enclosing recursion. They are not solved here, and a solution may mention them.
  std::set<Symbol> givenFunctions;
};

struct Solution {
  enum class Kind : std::uint8_t { Exact, Upper, None };
  Kind kind = Kind::None;
  /// Over the parameters.
  Expr value;
};

/// Solves the equations of `wanted` and of all that they depend on. Each solution is proved by induction on
/// the depth of calls, so it holds for every call that returns, and it is a natural throughout the domain or
/// follows a chain of calls to its end. A finite solution for the number of steps thus shows that every call
/// does return.
std::map<Symbol, Solution> solveRecursion(const Recursion& recursion, const std::vector<Symbol>& wanted);

/// Whether some natural, or pair of naturals in dictionary order, is proved to fall with every call.
bool hasFallingMeasure(const Recursion& recursion);

}  // namespace pqm::algebra
