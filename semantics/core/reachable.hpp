#pragma once

// Walks over core terms. None takes recursion.

#include <vector>

#include "semantics/core/definition.hpp"

namespace pqm::core {

/// The terms directly in `term`, with the body of a function that it makes or names. Some may be null.
std::vector<const Term*> directPartsOf(const Term& term);

/// Every term in `root`, in its closures, and in the definitions that those name.
std::vector<const Term*> termsReachableFrom(const Term& root);

/// Whether the entry turns a `Real` into a `Nat`. If it does not, no `Real` has a say in any cost.
bool roundsReals(const EntryPlan& entry);

/// The terms in `root` that run in its activation.
std::vector<const Term*> termsOfActivation(const Term& root);

}  // namespace pqm::core
