#pragma once

#include <cstdint>

namespace pqm::reference {

enum class Semantics : std::uint8_t { BigStep, SmallStep, Stacked, Machine };

}  // namespace pqm::reference
