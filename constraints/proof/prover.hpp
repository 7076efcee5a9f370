#pragma once

// The quick prover: case splits, the laws of atoms, and sign arguments. It answers the many small questions
// that simplification asks. False means "not shown", never "false".

#include <optional>

#include "constraints/algebra/expr.hpp"
#include "constraints/proof/linear_system.hpp"

namespace pqm::algebra {

/// Whether the goal holds wherever the facts do.
bool proves(Cond facts, Cond goal);
/// `proves`, or one of its likes that also ask Z3.
using Prover = bool (*)(Cond facts, Cond goal);
/// The goal's truth, if the facts settle it.
std::optional<bool> decide(Cond facts, Cond goal);
/// Constant bounds that the facts put on a formula that is plainly an integer.
Interval rangeOf(Cond facts, Expr value);
/// The conjuncts of `facts` that are linked to `subject` by a chain of shared symbols.
Cond factsAbout(Cond facts, const Traits& subject);

}  // namespace pqm::algebra
