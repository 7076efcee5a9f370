#pragma once

#include <vector>

#include "analyzer/symbolic/path.hpp"
#include "analyzer/symbolic/values/template.hpp"

namespace pqm::symbolic {

/// Finds relations between a recursion's parameters that hold at its first call and are kept by every other.
///
/// It starts from simple comparisons and from the obligations themselves, and drops candidates until the rest
/// are inductive.
Cond findInvariant(const Template& inputs, const RecursiveCall& first,
                   const std::vector<RecursiveCall>& calls, const std::vector<Obligation>& obligations);

}  // namespace pqm::symbolic
