#include "semantics/circuit/metric.hpp"

namespace pqm {

std::string_view nameOf(Metric metric) {
  constexpr std::array<std::string_view, kAllMetrics.size()> kNames{
      "qubits",          "bits",          "width",          "gates",   "t_count", "toffoli_count",
      "measurements",    "rotations",     "depth",          "t_depth", "steps",   "two_qubit_gates",
      "two_qubit_depth", "toffoli_depth", "scheduled_depth"};
  return kNames[static_cast<std::size_t>(metric)];
}

std::optional<Metric> metricNamed(std::string_view name) {
  for (const Metric metric : kAllMetrics) {
    if (nameOf(metric) == name) return metric;
  }
  return std::nullopt;
}

bool includes(Metric metric, const GateName& gate) {
  switch (metric) {
    case Metric::Gates: return true;
    case Metric::TCount: return gate.isT();
    case Metric::ToffoliCount: return gate.isToffoli();
    case Metric::Measurements: return gate.isMeasurement();
    case Metric::Rotations: return gate.isRotation();
    default: return false;
  }
}

Metric narrowestClassOf(const GateName& gate) {
  using enum Metric;
  for (const Metric metric : {TCount, ToffoliCount, Measurements, Rotations}) {
    if (includes(metric, gate)) return metric;
  }
  return Gates;
}

}  // namespace pqm
