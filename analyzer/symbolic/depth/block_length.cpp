#include "analyzer/symbolic/depth/block_length.hpp"

#include <algorithm>

namespace pqm::symbolic {
namespace {

/// The counts of gates as they run. Those of unknown circuits are the most that they can be.
Counts countsAsRun(const Counts& written, Direction direction, std::ptrdiff_t qubitControls) {
  Counts counts;
  for (const auto& [counter, count] : written) {
    const auto* gate = std::get_if<GateName>(&counter);
    if (gate == nullptr) {
      counts.add(counter, count);
      continue;
    }
    GateName name = direction == Direction::Backwards ? gate->inverse() : *gate;
    for (std::ptrdiff_t control = 0; control < qubitControls; ++control) name = name.controlled();
    counts.add(name, count);
  }
  if (qubitControls == 0) return counts;
  counts.set(Unnamed{Metric::TCount}, {});
  counts.set(Unnamed{Metric::ToffoliCount}, written[Unnamed{Metric::Gates}]);
  counts.set(Unnamed{Metric::TwoQubitGates}, written[Tally::Gates]);
  return counts;
}

Expr weightInARow(const Counts& counts, const GateWeights& weights) {
  Expr total;
  for (const auto& [weight, counted] : weights.addends) {
    const auto* gate = std::get_if<GateName>(&counted);
    total += Expr(weight) * (gate != nullptr ? counts[*gate] : counts.total(std::get<Metric>(counted)));
  }
  for (const auto& [gates, weight] : weights.dearestByClass()) total += Expr(weight) * counts[Unnamed{gates}];
  return total;
}

}  // namespace

Expr blockLength(const Circuit& circuit, const GateWeights& weights, Direction direction,
                 std::span<const WireKind> controls) {
  const std::ptrdiff_t qubitControls = std::count(controls.begin(), controls.end(), WireKind::Qubit);
  const std::optional<Metric> stated = weights.statedAs();
  if (!stated) return weightInARow(countsAsRun(circuit.counts, direction, qubitControls), weights);
  if (controls.empty()) return circuit.counts[serialTallyOf(*stated)];
  // A control joins each counted gate, so they run in a row; and a controlled T is no T.
  return stated == Metric::TDepth && qubitControls > 0 ? Expr() : circuit.counts.inARow(*stated);
}

}  // namespace pqm::symbolic
