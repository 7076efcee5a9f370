#pragma once

// Walks over core terms. None takes recursion.

#include <vector>

#include "semantics/core/definition.hpp"

namespace pqm::core {

/// The terms directly in `term`, with the body of a function that it makes or names. Some may be null.
std::vector<const Term*> directPartsOf(const Term& term);

/// Every term in `root`, in its closures, and in the definitions that those name.
std::vector<const Term*> termsReachableFrom(const Term& root);

/// Whether it may turn a `Real` into a `Nat`. If an entry does not, no `Real` has a say in any cost.
bool roundsReals(const Term& root);
inline bool roundsReals(const EntryPlan& entry) { return roundsReals(*entry.call); }

/// The terms in `root` that run in its activation.
std::vector<const Term*> termsOfActivation(const Term& root);

/// The terms whose value may be that of `root`, with nothing left to do after them.
std::vector<const Term*> tailsOf(const Term& root);

}  // namespace pqm::core
