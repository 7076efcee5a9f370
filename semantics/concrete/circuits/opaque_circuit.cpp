#include "semantics/concrete/circuits/opaque_circuit.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace pqm::concrete {
namespace {

constexpr std::size_t kFirstCostOperand = 2;

struct Interface {
  const Value& input;
  const Value& output;
  Span origin;
  WireCounts inputs = countWires(input);
  WireCounts outputs = countWires(output);

  WireCounts widerSide() const {
    return {std::max(inputs.qubits, outputs.qubits), std::max(inputs.bits, outputs.bits),
            std::max(inputs.width, outputs.width)};
  }

  Value circuit(CircuitCosts costs, const WireCounts& peaks, Block block) const {
    std::erase_if(costs.gates, [](const GateCount& part) { return part.count.isZero(); });
    block.origin = origin;
    costs.aboveInputs = peaks - inputs;
    costs.aboveOutputs = peaks - outputs;
    return Circuit::make(
        Ref<const CircuitBody>::make(std::move(costs), std::move(block), haveSameLayout(input, output)),
        input, output);
  }
};

Value makeGateItem(const core::term::OpaqueCircuit& item, const Interface& interface,
                   std::span<const Value> operands, GateTable& table) {
  WireCounts peaks = interface.widerSide();
  CircuitCosts costs{.reversible = peaks.bits.isZero()};
  const Arity arity = peaks.qubits > Natural(1) ? Arity::Several : Arity::AtMostOne;
  PathLength serialDepth;
  std::optional<Natural> depth;
  std::optional<Natural> tDepth;
  for (std::size_t i = 0; i < item.costs.size(); ++i) {
    const Natural amount = operands[kFirstCostOperand + i].asNat();
    if (const auto* name = std::get_if<GateName>(&item.costs[i])) {
      costs.gates.push_back(
          {item.isOneGate ? table.idOf(*name, arity) : table.idOfListed(*name, arity), amount});
      costs.reversible = costs.reversible && !name->isIrreversible();
      serialDepth = serialDepth + PathLength{amount, name->isT() ? amount : Natural()};
    } else if (const auto* metric = std::get_if<Metric>(&item.costs[i])) {
      (*metric == Metric::Depth ? depth : tDepth) = amount;
    } else {
      peaks.qubits += amount;
      peaks.width += amount;
    }
  }
  const PathLength stated{depth.value_or(serialDepth.first), tDepth.value_or(serialDepth.second)};
  // Joining a wire to every gate shortens no path.
  if (!serialDepth.first.isZero()) serialDepth.raiseTo(stated);
  return interface.circuit(std::move(costs), peaks, {.depth = stated, .serialDepth = serialDepth});
}

/// The metrics of an entry's unknown circuit.
class UnknownCosts {
 public:
  UnknownCosts(const core::term::OpaqueCircuit& circuit, std::span<const Value> operands) {
    for (std::size_t i = 0; i < circuit.costs.size(); ++i) {
      const Value& amount = operands[kFirstCostOperand + i];
      costs_[static_cast<std::size_t>(std::get<Metric>(circuit.costs[i]))] = {
          amount.asNat(), amount.kind() != Value::Kind::UnstatedCost};
    }
  }

  const Natural& operator[](Metric metric) const { return costs_[static_cast<std::size_t>(metric)].amount; }

  Natural classifiedGates() const {
    using enum Metric;
    return (*this)[TCount] + (*this)[ToffoliCount] + (*this)[Measurements] + (*this)[Rotations];
  }

  /// Whether some circuit has these costs, once the unstated ones are raised.
  bool reconcile(const WireCounts& interface) {
    using enum Metric;
    const UnknownCosts& cost = *this;
    return reaches(Qubits, interface.qubits) && reaches(Bits, interface.bits) &&
           reaches(Width, std::max({interface.width, cost[Qubits], cost[Bits]})) &&
           (reaches(Qubits, cost[Width] - cost[Bits]) || reaches(Bits, cost[Width] - cost[Qubits])) &&
           reaches(TCount, cost[TDepth]) && reaches(Depth, cost[TDepth]) &&
           reaches(Gates, std::max(classifiedGates(), cost[Depth]));
  }

 private:
  struct Cost {
    Natural amount;
    bool stated = true;
  };

  bool reaches(Metric metric, const Natural& least) {
    Cost& cost = costs_[static_cast<std::size_t>(metric)];
    if (!cost.stated) cost.amount.raiseTo(least);
    return cost.amount >= least;
  }

  std::array<Cost, kStandardMetrics.size()> costs_;
};

std::optional<Value> makeUnknownCircuit(const Interface& interface, UnknownCosts cost) {
  using enum Metric;
  if (!cost.reconcile(interface.widerSide())) return std::nullopt;
  CircuitCosts costs{.gates = {{GateId::UnknownT, cost[TCount]},
                               {GateId::UnknownToffoli, cost[ToffoliCount]},
                               {GateId::UnknownMeasurement, cost[Measurements]},
                               {GateId::UnknownRotation, cost[Rotations]},
                               {GateId::UnknownOther, cost[Gates] - cost.classifiedGates()}},
                     .reversible = cost[Bits].isZero() && cost[Measurements].isZero()};
  return interface.circuit(
      std::move(costs), {cost[Qubits], cost[Bits], cost[Width]},
      {.depth = {cost[Depth], cost[TDepth]}, .serialDepth = {cost[Gates], cost[TCount]}});
}

}  // namespace

std::optional<Value> makeOpaqueCircuit(const core::term::OpaqueCircuit& circuit,
                                       std::span<const Value> operands, const Span& origin,
                                       GateTable& table) {
  const bool namesGates = std::any_of(circuit.costs.begin(), circuit.costs.end(), [](const auto& cost) {
    return std::holds_alternative<GateName>(cost);
  });
  const Interface interface { operands[0], operands[1], origin };
  if (namesGates) return makeGateItem(circuit, interface, operands, table);
  return makeUnknownCircuit(interface, {circuit, operands});
}

}  // namespace pqm::concrete
