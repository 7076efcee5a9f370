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
  TwoQubitGates,
  TwoQubitDepth,
  ToffoliDepth,
  ScheduledDepth,
};

/// Those that a report has unless others are chosen.
inline constexpr std::array kStandardMetrics{Metric::Qubits,       Metric::Bits,      Metric::Width,
                                             Metric::Gates,        Metric::TCount,    Metric::ToffoliCount,
                                             Metric::Measurements, Metric::Rotations, Metric::Depth,
                                             Metric::TDepth,       Metric::Steps};
inline constexpr auto kAllMetrics = [] {
  std::array<Metric, static_cast<std::size_t>(Metric::ScheduledDepth) + 1> all{};
  for (std::size_t index = 0; index < all.size(); ++index) all[index] = static_cast<Metric>(index);
  return all;
}();

/// Whether it is worked out only where `--metrics` or a budget names it.
constexpr bool isOnRequest(Metric metric) { return metric > kStandardMetrics.back(); }

std::string_view nameOf(Metric metric);
std::optional<Metric> metricNamed(std::string_view name);

/// Whether the metric is a number of gates of certain kinds.
constexpr bool isCounting(Metric metric) {
  return (metric >= Metric::Gates && metric <= Metric::Rotations) || metric == Metric::TwoQubitGates;
}
/// Whether a counting metric includes every gate of this name. `TwoQubitGates` goes by wires, and not by
/// names.
bool includes(Metric metric, const GateName& gate);
/// The smallest metric that counts the gate.
Metric narrowestClassOf(const GateName& gate);

}  // namespace pqm
