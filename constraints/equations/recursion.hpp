#pragma once

// The equations of a recursive function: quantities of one call, in terms of those of the calls that it
// makes.

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

struct Recursion {
  struct Call {
    /// Holds just when the call is made, in a run that does not fault.
    Cond facts;
    std::vector<Expr> arguments;
  };
  struct Equation {
    /// `unknown(function, arguments)` is this quantity for a call with those arguments. It is a natural.
    Symbol function;
    /// Its value at the parameters. It holds whatever stands for a call that is not made, and any other
    /// unknown may be different at each call.
    Expr value;
    /// It does not fall when a function's value rises, as a cost does not. Only then may two calls that
    /// differ in their values have one name, which stands for the larger.
    bool isMonotone = false;
  };
  /// The calls that a solution must hold for.
  enum class Coverage : std::uint8_t {
    ThoseThatReturn,
    /// A solution must then be a natural throughout the domain. So one for the number of steps shows that
    /// every call returns.
    All,
  };

  std::vector<Symbol> parameters;
  /// Holds at every call that is covered.
  Cond domain;
  std::vector<Call> calls;
  std::vector<Equation> equations;
  /// Functions of an enclosing recursion. They are not solved here, and a solution may mention them.
  std::set<Symbol> givenFunctions;
  Coverage coverage = Coverage::ThoseThatReturn;
};

struct Solution {
  enum class Kind : std::uint8_t { Exact, Upper, None };
  Kind kind = Kind::None;
  /// Over the parameters.
  Expr value;
};

/// By function.
using Solutions = std::map<Symbol, Solution>;

}  // namespace pqm::algebra
