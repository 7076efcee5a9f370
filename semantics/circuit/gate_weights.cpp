#include "semantics/circuit/gate_weights.hpp"

#include <algorithm>

namespace pqm {

bool GateWeights::mentions(Metric counted) const {
  return std::any_of(addends.begin(), addends.end(), [&](const Addend& addend) {
    const auto* metric = std::get_if<Metric>(&addend.counted);
    return metric != nullptr && *metric == counted;
  });
}

std::map<Metric, mpz_class> GateWeights::dearestByClass() const {
  std::map<Metric, mpz_class> dearest;
  for (const Addend& addend : addends) {
    if (const auto* gate = std::get_if<GateName>(&addend.counted)) {
      mpz_class& weight = dearest[narrowestClassOf(*gate)];
      weight = std::max(weight, addend.weight);
    }
  }
  return dearest;
}

std::optional<Metric> GateWeights::statedAs() const {
  if (addends.size() != 1 || addends.front().weight != 1) return std::nullopt;
  if (mentions(Metric::Gates)) return Metric::Depth;
  return mentions(Metric::TCount) ? std::optional(Metric::TDepth) : std::nullopt;
}

std::uint32_t GateWeights::controlsThatMatter() const {
  // The third control makes `MCX` of a Toffoli.
  constexpr std::uint32_t kPastAToffoli = 3;
  std::uint32_t most = mentions(Metric::ToffoliCount) ? kPastAToffoli : 1;
  for (const Addend& addend : addends) {
    if (const auto* gate = std::get_if<GateName>(&addend.counted))
      most = std::max({most, kPastAToffoli, gate->controlCount() + 1});
  }
  return most;
}

std::optional<DepthMeasure> depthMeasureOf(Metric metric) {
  using enum Metric;
  switch (metric) {
    case Depth: return DepthMeasure{GateWeights::counting(Gates)};
    case TDepth: return DepthMeasure{GateWeights::counting(TCount)};
    case TwoQubitDepth: return DepthMeasure{GateWeights::counting(TwoQubitGates)};
    case ToffoliDepth: return DepthMeasure{GateWeights::counting(ToffoliCount)};
    case ScheduledDepth: return DepthMeasure{GateWeights::counting(Gates), true};
    default: return std::nullopt;
  }
}

}  // namespace pqm
