#pragma once

#include <vector>

#include "semantics/core/definition.hpp"

namespace pqm::core {

/// Every term in `root`, in its closures, and in the definitions that those name.
std::vector<const Term*> termsReachableFrom(const Term& root);

/// The terms in `root` that run in its activation.
std::vector<const Term*> termsOfActivation(const Term& root);

}  // namespace pqm::core
