// `ctrl(n) @` and `negctrl(n) @`, where a register holds the n controls.

#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

namespace {

constexpr std::size_t kFewestOfManyControls = 3;
constexpr LibraryGate kManyControlledX{"x", 0, 2, GateKind::MCX};
constexpr LibraryGate kManyControlledZ{"z", 0, 2, GateKind::MCZ};

/// Only X and Z have a name under any number of controls. Null for any other gate.
const LibraryGate* manyControlledFormOf(const LibraryGate* gate) {
  using enum GateKind;
  if (gate == nullptr) return nullptr;
  if (gate->kind == X || gate->kind == CNOT || gate->kind == Toffoli) return &kManyControlledX;
  return gate->kind == Z || gate->kind == CZ ? &kManyControlledZ : nullptr;
}

}  // namespace

/// The single controls of a call that has too few operands, if its registers make up the number; else none.
std::vector<View> Lowerer::spreadControlsOf(const statement::GateCall& call, std::size_t controls,
                                            std::size_t targets) {
  if (call.operands.size() <= targets || call.operands.size() >= controls + targets) return {};
  std::vector<View> singles;
  for (const Expr& operand : std::span(call.operands).first(call.operands.size() - targets)) {
    const View qubits = qubitsOf(operand);
    if (!qubits.length.isKnown() || qubits.length.constant + singles.size() > controls) return {};
    for (std::size_t index = 0; index < qubits.length.constant; ++index)
      singles.push_back(views_.element(qubits, count(index)));
  }
  if (singles.size() != controls) singles.clear();
  return singles;
}

/// The gate is named by its number of controls, so each length from `shortest` that is too few for `many` has
/// a branch of its own. `singles` are the other controls, and then the target.
void Lowerer::applyUnderRegister(const LibraryGate& many, const Modifiers& modifiers,
                                 std::span<const View> singles, const View& controls, std::size_t shortest) {
  std::vector<View> wires(singles.begin(), singles.end());
  Gate gate{.library = &many, .controls = singles.size() - 1};
  if (gate.controls + shortest >= kFewestOfManyControls) {
    gate.registerLength = controls.length;
    wires.insert(wires.end() - 1, controls);
    return applyModified(gate, modifiers, wires);
  }
  const auto applyAtShortest = [&] {
    for (std::size_t index = 0; index < shortest; ++index)
      wires.insert(wires.end() - 1, views_.element(controls, count(index)));
    gate = {.library = libraryGateNamed(many.name), .controls = wires.size() - 1};
    applyModified(gate, modifiers, wires);
  };
  emit_.branch(math_.compare(core::Operation::Equal, controls.length, count(shortest)), applyAtShortest,
               [&] { applyUnderRegister(many, modifiers, singles, controls, shortest + 1); });
}

void Lowerer::applyUnderRegisters(const Gate& gate, Modifiers modifiers, std::span<const View> operands,
                                  Span name) {
  std::vector<View> wires;
  std::optional<View> joined;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const View& operand = operands[i];
    const auto stated = modifiers.registers.find(i);
    const bool holdsControls = stated != modifiers.registers.end();
    if (operand.isSingle == holdsControls) {
      fail(Code::Type, operand.span,
           holdsControls ? "expected a register of controls, found a single qubit"
                         : "expected a single qubit, found a register",
           "a number of controls that is not constant takes one register, and every other operand is a "
           "single qubit");
    }
    if (holdsControls) {
      const Emitter::At at(emit_, operand.span);
      values_.requireEqual(operand.length, stated->second);
      joined = joined ? views_.join(*joined, operand) : operand;
    } else {
      wires.push_back(operand);
    }
  }
  const LibraryGate* many = manyControlledFormOf(gate.library);
  if (many == nullptr) {
    fail(Code::Unsupported, name,
         "a number of controls that is not constant is not supported on " + ticked(name.text()),
         "it is on `x` and `z`; compute the controls into one qubit with `x`, and control on that");
  }
  const std::vector<bool> negated = std::exchange(modifiers.negated, {});
  const auto flipNegativeControls = [&] {
    for (std::size_t i = 0; i < negated.size(); ++i) {
      if (!negated[i]) continue;
      broadcast(operands.subspan(i, 1),
                [&](std::span<const View> single) { apply({.library = libraryGateNamed("x")}, single); });
    }
  };
  flipNegativeControls();
  applyUnderRegister(*many, modifiers, wires, *joined, 0);
  flipNegativeControls();
}

}  // namespace pqm::qasm
