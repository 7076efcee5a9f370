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

/// The most gates that a counting metric includes on any path.
std::size_t longestPath(const Circuit& circuit, Metric counted) {
  // By the number of a label.
  std::vector<std::size_t> lengths(circuit.labelCount);
  std::size_t longest = 0;
  for (const Gate& gate : circuit.gates) {
    std::size_t length = 0;
    for (const Label& input : gate.inputs) length = std::max(length, lengths[input.number]);
    const std::optional<GateName>& name = infoOf(gate.kind).countedAs;
    if (name && includes(counted, *name)) ++length;
    for (const Label& output : gate.outputs) lengths[output.number] = length;
    longest = std::max(longest, length);
  }
  return longest;
}

}  // namespace

Measurements measure(const Circuit& circuit) {
  Measurements costs;
  measureWires(circuit, costs);
  for (const Gate& gate : circuit.gates) {
    if (const std::optional<GateName>& name = infoOf(gate.kind).countedAs) ++costs.gates[*name];
  }
  for (const auto& [name, count] : costs.gates) {
    for (const Metric metric : kAllMetrics) {
      if (includes(metric, name)) costs[metric] += count;
    }
  }
  costs[Metric::Depth] = longestPath(circuit, Metric::Gates);
  costs[Metric::TDepth] = longestPath(circuit, Metric::TCount);
  return costs;
}

}  // namespace pqm::reference
