#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "semantics/circuit/gate.hpp"

namespace pqm {

/// The metrics of the cost model, in the order that reports list them.
enum class Metric : std::uint8_t {
  Qubits,
  Bits,
  Width,
  Gates,
  TCount,
  ToffoliCount,
  Measurements,
  Rotations,
  Depth,
  TDepth,
  Steps,
};

inline constexpr std::array kAllMetrics{Metric::Qubits,       Metric::Bits,      Metric::Width,
                                        Metric::Gates,        Metric::TCount,    Metric::ToffoliCount,
                                        Metric::Measurements, Metric::Rotations, Metric::Depth,
                                        Metric::TDepth,       Metric::Steps};

std::string_view nameOf(Metric metric);
std::optional<Metric> metricNamed(std::string_view name);

/// Whether the metric is a number of gates of certain names.
constexpr bool isCounting(Metric metric) { return metric >= Metric::Gates && metric <= Metric::Rotations; }
/// Whether a counting metric includes this gate.
bool includes(Metric metric, const GateName& gate);

}  // namespace pqm
