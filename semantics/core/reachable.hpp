#pragma once

#include <vector>

#include "semantics/core/definition.hpp"

namespace pqm::core {

/// Every term in `root`, in its closures, and in the definitions that those name.
std::vector<const Term*> termsReachableFrom(const Term& root);

}  // namespace pqm::core
