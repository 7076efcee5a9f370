#pragma once

#include <functional>
#include <optional>

#include "analyzer/symbolic/domain.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::symbolic {

/// Runs an interpreter within an allowance. If it cannot get through, there is no outcome, and `obstacle`
/// says why.
std::optional<Outcome> follow(Domain& interpreter, Cond facts, algebra::Work limit, Reason& obstacle,
                              const std::function<Value()>& run);

}  // namespace pqm::symbolic
