#include "semantics/reference/configuration.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>

namespace pqm::reference {
namespace {

bool gather(const Term& term, Labels& labels) {
  concrete::Allowance::spend(1);
  if (const auto* tuple = term.as<Tuple>())
    return gather(tuple->first, labels) && gather(tuple->second, labels);
  if (const auto* label = term.as<Label>()) labels.push_back(*label);
  return term.as<Label>() != nullptr || term.as<Unit>() != nullptr;
}

Term relabel(const Term& labels, const std::function<Label(Label)>& rename) {
  if (const auto* tuple = labels.as<Tuple>()) {
    return Term(Tuple{relabel(tuple->first, rename), relabel(tuple->second, rename)});
  }
  const auto* label = labels.as<Label>();
  return label != nullptr ? Term(rename(*label)) : labels;
}

bool fits(const Term& wires, const Term& layout) {
  if (const auto* tuple = layout.as<Tuple>()) {
    const auto* given = wires.as<Tuple>();
    return given != nullptr && fits(given->first, tuple->first) && fits(given->second, tuple->second);
  }
  if (const auto* label = layout.as<Label>())
    return wires.as<Label>() != nullptr && wires.as<Label>()->kind == label->kind;
  return wires.as<Unit>() != nullptr;
}

/// The circuit's other outputs; nothing unless these are distinct outputs of it.
std::optional<Labels> outputsBesides(Labels taken, const Circuit& circuit) {
  concrete::Allowance::spend(circuit.outputs.size());
  std::sort(taken.begin(), taken.end());
  Labels others;
  for (const Label& output : circuit.outputs) {
    if (!std::binary_search(taken.begin(), taken.end(), output)) others.push_back(output);
  }
  if (others.size() + taken.size() != circuit.outputs.size()) return std::nullopt;
  return others;
}

Term layoutOf(Bundle bundle) {
  Term qubit(Label{.kind = WireKind::Qubit});
  Term bit(Label{.kind = WireKind::Bit});
  switch (bundle) {
    case Bundle::Unit: return Term(Unit{});
    case Bundle::Qubit: return qubit;
    case Bundle::Bit: return bit;
    case Bundle::TwoQubits: return Term(Tuple{qubit, qubit});
    case Bundle::ThreeQubits: return Term(Tuple{qubit, layoutOf(Bundle::TwoQubits)});
    case Bundle::QubitAndBit: return Term(Tuple{qubit, bit});
    case Bundle::BitAndQubit: return Term(Tuple{bit, qubit});
    default: throw std::invalid_argument("a gate on a list is no constant of the core");
  }
}

}  // namespace

std::optional<Labels> labelsOf(const Term& term) {
  Labels labels;
  if (!gather(term, labels)) return std::nullopt;
  return labels;
}

Term addInputs(Circuit& circuit, const Term& layout) {
  return relabel(layout, [&](Label model) {
    circuit.inputs.push_back(circuit.newLabel(model.kind));
    return circuit.outputs.emplace_back(circuit.inputs.back());
  });
}

Configuration fresh(const Term& layout, const Circuit& outer) {
  Circuit identity{.level = outer.level + 1};
  Term inputs = addInputs(identity, layout);
  return {std::move(identity), std::move(inputs)};
}

std::optional<Term> append(Circuit& circuit, const Term& wires, const Boxed& boxed) {
  if (!fits(wires, boxed.inputs)) return std::nullopt;
  const Labels taken = *labelsOf(wires);
  std::optional<Labels> outputs = outputsBesides(taken, circuit);
  if (!outputs) return std::nullopt;

  concrete::Allowance::spend(boxed.circuit.labelCount + boxed.circuit.gates.size());
  // By the number of a label of D.
  Labels names(boxed.circuit.labelCount);
  for (std::size_t i = 0; i < taken.size(); ++i) names[boxed.circuit.inputs[i].number] = taken[i];
  for (Gate gate : boxed.circuit.gates) {
    for (Label& input : gate.inputs) input = names[input.number];
    for (Label& output : gate.outputs) {
      const Label renamed = names[output.number] = circuit.newLabel(output.kind);
      output = renamed;
    }
    circuit.gates.push_back(std::move(gate));
  }
  circuit.outputs = std::move(*outputs);
  return relabel(boxed.outputs,
                 [&](Label output) { return circuit.outputs.emplace_back(names[output.number]); });
}

std::optional<Term> pack(const Term& inputs, const Configuration& body) {
  const std::optional<Labels> outputs = labelsOf(body.term);
  if (!outputs || outputsBesides(*outputs, body.circuit) != Labels()) return std::nullopt;
  return Term(Boxed{inputs, body.circuit, body.term});
}

Term gateConstant(GateKind kind) {
  Circuit circuit;
  Term inputs = addInputs(circuit, layoutOf(infoOf(kind).input));
  Term outputs =
      relabel(layoutOf(infoOf(kind).output), [&](Label model) { return circuit.newLabel(model.kind); });
  circuit.outputs = *labelsOf(outputs);
  circuit.gates.push_back({kind, circuit.inputs, circuit.outputs});
  return Term(Boxed{std::move(inputs), std::move(circuit), std::move(outputs)});
}

}  // namespace pqm::reference
