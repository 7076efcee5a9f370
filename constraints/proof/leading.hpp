#pragma once

#include <optional>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// The terms L that grow fastest, such that value/L tends to 1 however the variables grow, as long as all of
/// them grow without end. They are products of variables, of their logarithms and of powers of constants.
/// Nothing if that cannot be shown, or if the domain has no such points.
std::optional<Expr> leadingTermsOf(Expr value, Cond domain);

}  // namespace pqm::algebra
