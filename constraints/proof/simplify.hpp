#pragma once

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// A formula that is equal wherever the facts hold, without the cases, roundings and truncations that they
/// decide.
Expr simplify(Expr value, Cond facts);
Cond simplify(Cond condition, Cond facts);

/// Whether a formula is shown to be an integer wherever the facts hold, as 2^(n - k) is where k <= n.
bool isInteger(Expr value, Cond facts);

/// A test of something that is 0 or 1, such as `x % 2`, is that thing.
std::optional<Expr> asBit(const Atom& test, Cond facts);

}  // namespace pqm::algebra
