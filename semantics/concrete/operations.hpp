#pragma once

#include <span>

#include "semantics/concrete/value.hpp"

namespace pqm::concrete {

/// Does any operation but `Dynlift`, which alone needs more than its operands. They are in range, and are
/// moved from.
Value computePure(core::Operation operation, std::span<Value> operands);

}  // namespace pqm::concrete
