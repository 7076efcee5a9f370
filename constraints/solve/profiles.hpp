#pragma once

#include <optional>
#include <vector>

#include "constraints/equations/profile.hpp"

namespace pqm::algebra {

/// A formula equal to `value` wherever the facts hold, with none of the profiles' functions.
///
/// Each function's closed form is guessed, and proved to satisfy its own recurrence with those of the others
/// in place. As the recurrences are well founded, nothing else does.
std::optional<Expr> withoutProfiles(Expr value, const std::vector<Profile>& profiles, Cond facts);

}  // namespace pqm::algebra
