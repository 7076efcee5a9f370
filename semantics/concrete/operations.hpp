#pragma once

#include <span>

#include "semantics/concrete/values/value.hpp"

namespace pqm::concrete {

/// Does any operation that needs nothing but its operands. They are in range, and are
/// moved from.
Value computePure(core::Operation operation, std::span<Value> operands);

}  // namespace pqm::concrete
