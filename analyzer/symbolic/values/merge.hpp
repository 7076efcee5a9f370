#pragma once

// The one value that stands for those of two arms.

#include <cstdint>

#include "analyzer/symbolic/values/value.hpp"

namespace pqm::symbolic {

/// `then` where the condition holds, and `otherwise` elsewhere.
Value merge(Cond condition, const Value& then, const Value& otherwise, Cond facts);

}  // namespace pqm::symbolic
