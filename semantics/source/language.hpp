#pragma once

#include <cstdint>

namespace pqm {

enum class Language : std::uint8_t { Pqm, Pq, Qasm };

}  // namespace pqm
