#pragma once

#include "constraints/proof/prover.hpp"

namespace pqm::algebra {

/// For a goal that divides by a variable in several roundings, such as `n/w` beside `cdiv(n, w)`. It writes n
/// as q*w + r, and gives `prover` each case in which all those quotients are plain.
bool provesByRemainder(Cond facts, Cond goal, Prover prover);

}  // namespace pqm::algebra
