#include "semantics/reference/measure.hpp"

#include <algorithm>
#include <vector>

namespace pqm::reference {
namespace {

std::size_t countOf(WireKind kind, const Labels& labels) {
  return static_cast<std::size_t>(
      std::count_if(labels.begin(), labels.end(), [&](const Label& label) { return label.kind == kind; }));
}

void measureWires(const Circuit& circuit, Measurements& costs) {
  std::size_t qubits = 0;
  std::size_t bits = 0;
  bool hasFreedQubit = false;
  const auto replace = [&](const Labels& ended, const Labels& begun) {
    const std::size_t before = qubits;
    qubits = qubits - countOf(WireKind::Qubit, ended) + countOf(WireKind::Qubit, begun);
    bits = bits - countOf(WireKind::Bit, ended) + countOf(WireKind::Bit, begun);
    costs.reusesQubits = costs.reusesQubits || (hasFreedQubit && qubits > before);
    hasFreedQubit = hasFreedQubit || qubits < before;
    if (costs[Metric::Qubits] < qubits) costs[Metric::Qubits] = qubits;
    if (costs[Metric::Bits] < bits) costs[Metric::Bits] = bits;
    if (costs[Metric::Width] < qubits + bits) costs[Metric::Width] = qubits + bits;
  };
  replace({}, circuit.inputs);
  for (const Gate& gate : circuit.gates) replace(gate.inputs, gate.outputs);
}

bool isCountedIn(Metric metric, const Gate& gate) {
  const std::optional<GateName>& name = infoOf(gate.kind).countedAs;
  if (!name) return false;
  return metric == Metric::TwoQubitGates ? countOf(WireKind::Qubit, gate.inputs) > 1
                                         : includes(metric, *name);
}

mpz_class weightOf(const Gate& gate, const GateWeights& weights) {
  mpz_class total;
  for (const auto& [weight, counted] : weights.addends) {
    const auto* metric = std::get_if<Metric>(&counted);
    if (metric != nullptr ? isCountedIn(*metric, gate)
                          : infoOf(gate.kind).countedAs == std::get<GateName>(counted))
      total += weight;
  }
  return total;
}

mpz_class heaviestPath(const Circuit& circuit, const core::Quantity& depth) {
  const DepthMeasure measure = core::depthMeasureOf(depth).value();
  // By the number of a label.
  std::vector<mpz_class> lengths(circuit.labelCount);
  std::vector<mpz_class> freed;
  mpz_class longest;
  for (const Gate& gate : circuit.gates) {
    const std::size_t before = countOf(WireKind::Qubit, gate.inputs);
    const std::size_t after = countOf(WireKind::Qubit, gate.outputs);
    mpz_class length;
    for (const Label& input : gate.inputs) length = std::max(length, lengths[input.number]);
    if (after > before && !freed.empty()) {
      length = freed.back();
      freed.pop_back();
    }
    length += weightOf(gate, measure.weights);
    if (measure.isScheduled && after < before) freed.push_back(length);
    for (const Label& output : gate.outputs) lengths[output.number] = length;
    longest = std::max(longest, length);
  }
  return longest;
}

}  // namespace

Measurements measure(const Circuit& circuit, std::span<const core::Quantity> extraDepths) {
  Measurements costs;
  measureWires(circuit, costs);
  for (const Gate& gate : circuit.gates) {
    if (const std::optional<GateName>& name = infoOf(gate.kind).countedAs) ++costs.gates[*name];
    for (const Metric metric : kAllMetrics) {
      if (isCountedIn(metric, gate)) ++costs[metric];
    }
  }
  for (const Metric depth : {Metric::Depth, Metric::TDepth}) costs[depth] = heaviestPath(circuit, depth);
  for (const core::Quantity& depth : extraDepths) costs.extraDepths[depth] = heaviestPath(circuit, depth);
  return costs;
}

}  // namespace pqm::reference
