#include "semantics/concrete/circuits/predefined_gates.hpp"

#include <utility>

#include "semantics/concrete/values/list.hpp"

namespace pqm::concrete {
namespace {

/// Sharing `R(k)` for k below this keeps a boxed Fourier transform small.
constexpr std::size_t kSharedMembers = std::size_t{1} << 14U;

Value layoutOf(Bundle bundle, const Natural& registerSize = {}) {
  Value qubit = Value::wire(WireKind::Qubit);
  Value bit = Value::wire(WireKind::Bit);
  switch (bundle) {
    case Bundle::Unit: return {};
    case Bundle::Qubit: return qubit;
    case Bundle::Bit: return bit;
    case Bundle::TwoQubits: return Value::pair(qubit, qubit);
    case Bundle::ThreeQubits: return Value::pair(qubit, Value::pair(qubit, qubit));
    case Bundle::QubitAndBit: return Value::pair(qubit, bit);
    case Bundle::BitAndQubit: return Value::pair(bit, qubit);
    case Bundle::RegisterAndQubit: return Value::pair(List::repeat(registerSize, qubit), qubit);
  }
  return {};
}

Arity usualArityOf(const GateInfo& info) {
  return info.countedAs && info.countedAs->isOnSeveralQubits() == true ? Arity::Several : Arity::AtMostOne;
}

Value tupleOf(std::span<Value> parts) {
  if (parts.size() == 1) return std::move(parts.front());
  return Value::pair(std::move(parts.front()), tupleOf(parts.subspan(1)));
}

Value memberOf(const Circuit& first, const GateInfo& info, Value parameter) {
  const Value layout =
      info.input == Bundle::RegisterAndQubit ? layoutOf(info.input, parameter.asNat()) : first.input();
  return Circuit::make(Ref(first.body()), layout, layout, std::move(parameter));
}

}  // namespace

Value PredefinedGates::circuitOf(GateKind kind, std::span<Value> operands) {
  Family& family = families_[static_cast<std::size_t>(kind)];
  if (!family.first.hasNode()) family.first = makeGate(infoOf(kind), usualArityOf(infoOf(kind)));
  if (operands.empty()) return family.first;
  const auto make = [&] {
    const GateInfo& info = infoOf(kind);
    if (info.input == Bundle::RegisterAndQubit && operands[0].asNat().isZero())
      return memberOf(Circuit::in(makeGate(info, Arity::AtMostOne)), info, tupleOf(operands));
    return memberOf(Circuit::in(family.first), info, tupleOf(operands));
  };
  if (operands[0].kind() != Value::Kind::SmallNat) return make();
  const std::size_t index = operands[0].asNat().small();
  if (index >= kSharedMembers) return make();
  if (index >= family.members.size()) family.members.resize(index + 1);
  if (!family.members[index].hasNode()) family.members[index] = make();
  return family.members[index];
}

Value PredefinedGates::makeGate(const GateInfo& info, Arity arity) {
  Value input = layoutOf(info.input);
  Value output = layoutOf(info.output);
  CircuitCosts costs{.aboveInputs = countWires(output) - countWires(input),
                     .aboveOutputs = countWires(input) - countWires(output),
                     .reversible = !info.irreversible};
  PathLength depth;
  if (info.countedAs) {
    costs.gates.push_back({table_.idOf(*info.countedAs, arity), Natural(1)});
    depth = {Natural(1), Natural(info.countedAs->isT() ? 1 : 0)};
  }
  return Circuit::make(Ref<const CircuitBody>::make(std::move(costs), Block{info.kind, depth, depth, {}},
                                                    info.input == info.output),
                       std::move(input), std::move(output));
}

}  // namespace pqm::concrete
