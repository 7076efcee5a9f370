#pragma once

// The one value that stands for those of two arms.

#include <cstdint>

#include "analyzer/symbolic/values/value.hpp"

namespace pqm::symbolic {

/// Whether every wire that both have is plainly at the same depth in each.
bool haveSameDepths(const Value& first, const Value& second);

enum class Depths : std::uint8_t { OfArmTaken, OfDeeperArm };

/// `then` where the condition holds, and `otherwise` elsewhere.
Value merge(Cond condition, const Value& then, const Value& otherwise, Cond facts,
            Depths depths = Depths::OfArmTaken);

}  // namespace pqm::symbolic
