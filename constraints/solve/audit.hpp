#pragma once

// Putting a solver's answer before the checker, and keeping what it found.

#include <functional>

#include "constraints/checker/checker.hpp"

namespace pqm::algebra {

/// States what must hold of an answer.
using Requirements = std::function<void(Checker&)>;

/// For an answer that a solver derived. It is dropped if it is disproved, which is noted as a bug. Otherwise
/// the analysis rests on it, and is certified only if it is proved.
bool survivesCheck(const Requirements& requirements);

/// For a mere guess, which is dropped unless it is proved.
bool passesCheck(const Requirements& requirements);

}  // namespace pqm::algebra
