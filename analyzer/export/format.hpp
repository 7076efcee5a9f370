#pragma once

#include <cstdint>

namespace pqm {

enum class ExportFormat : std::uint8_t { Qasm2, Qasm3, Text, Svg };

}  // namespace pqm
