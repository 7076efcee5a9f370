#pragma once

// Functions of several naturals that are defined by recurrences, such as the depth of each wire of a list
// before each iteration of a loop. Their closed forms are guessed from tables of values, and then proved.

#include <optional>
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

/// A formula equal to `value` wherever the facts hold, with none of the profiles' functions.
///
/// Each function's closed form is proved to satisfy its own recurrence, with those of the others in place. As
/// the recurrences are well founded, nothing else does.
std::optional<Expr> withoutProfiles(Expr value, const std::vector<Profile>& profiles, Cond facts);

}  // namespace pqm::algebra
