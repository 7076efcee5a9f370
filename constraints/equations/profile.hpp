#pragma once

// Functions of several naturals that are defined by recurrences, such as the depth of each wire of a list
// before each iteration of a loop.

#include <vector>

#include "constraints/algebra/inspect.hpp"

namespace pqm::algebra {

/// Defines `unknown(function, variables)`. The profiles of one system may use each other, as long as that is
/// well founded, and no value depends on what a function is outside its domain.
struct Profile {
  Symbol function;
  std::vector<Symbol> variables;
  Cond domain;
  /// They cover the domain.
  std::vector<Case> cases;
};

}  // namespace pqm::algebra
