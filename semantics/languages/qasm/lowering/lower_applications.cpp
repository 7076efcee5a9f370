// One application of a gate, a measurement, a reset or a barrier, under the conditions in force. On constant
// wires it is a row of a batch.

#include <array>
#include <numbers>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using GateForm = LibraryGate::Form;
namespace term = core::term;

void Lowerer::apply(const Gate& gate, std::span<const View> wires) {
  const bool isPhase = gate.library != nullptr && gate.library->form == GateForm::GlobalPhase;
  if (gate.controls == 0 && (isPhase || (gate.routine != nullptr && gate.routine->hasPhase)))
    noteGlobalPhase();
  if (isPhase && gate.controls == 0) return;

  std::vector<Loan> loans;
  loans.reserve(conditions_.size() + wires.size());
  for (const Condition& condition : conditions_) loans.push_back({condition.bits, Loan::Use::Shared});
  for (const View& wire : wires) loans.push_back({wire});
  const auto row = Lender::rowOf(loans);
  if (!row) {
    return lender_.lend(loans,
                        [&](std::span<const Slot> holders) { writeApplication(gate, gate.angles, holders); });
  }
  RowKey key{gate.library != nullptr ? static_cast<const void*>(gate.library) : gate.routine,
             wires.size(),
             gate.inverted,
             {}};
  for (const Condition& condition : conditions_) std::get<3>(key).push_back(condition.value);
  const Term*& body = rowBodies_[key];
  if (body == nullptr) {
    body = emit_.rowBody(loans.size(), gate.angles.size(),
                         [&](std::span<const Slot> holders, std::span<const Slot> angles) {
                           writeApplication(gate, std::vector<Real>(angles.begin(), angles.end()), holders);
                         });
  }
  std::vector<core::GateBatch::Angle> angles;
  for (const Real& angle : gate.angles) angles.push_back({angle.constant, angle.slot});
  emit_.append({body, *row, angles});
}

void Lowerer::noteGlobalPhase() {
  if (routine_ != nullptr) {
    routine_->hasPhase = true;
  } else if (!program_.globalPhase) {
    program_.globalPhase = emit_.span();
  }
}

const Term* Lowerer::circuitOf(const LibraryGate& gate, std::span<const Real> angles) {
  if (gate.form == GateForm::Opaque) {
    const GateName name(gate.countedAs);
    program_.opaqueGates.insert(name);
    const Term* wires =
        emit_.tuple(Emitter::Terms(gate.qubits, emit_.make(term::Placeholder{WireKind::Qubit})));
    return emit_.make(term::OpaqueCircuit{
        .costs = {name}, .operands = {wires, wires, emit_.of(count(1))}, .isOneGate = true});
  }
  term::Gate made{gate.kind, {}};
  if (gate.form == GateForm::HalfTurn) made.operands.push_back(emit_.of(Real(std::numbers::pi / 2)));
  if (infoOf(gate.kind).parameter != GateParameter::None) {
    for (const Real& angle : angles) made.operands.push_back(emit_.of(angle));
  }
  return emit_.make(std::move(made));
}

/// `holders` are the conditions, then the controls, then the gate's own wires.
void Lowerer::writeApplication(const Gate& gate, std::span<const Real> angles,
                               std::span<const Slot> holders) {
  std::size_t controls = gate.controls;
  const Term* circuit = nullptr;
  if (gate.registerLength) {
    circuit = emit_.make(term::Gate{gate.library->kind, {emit_.of(*gate.registerLength)}});
  } else if (gate.library != nullptr) {
    controls = gate.library->form == GateForm::GlobalPhase ? controls - 1 : controls + gate.library->controls;
    circuit = circuitOf(*gate.library, angles);
  } else {
    Routine& routine = *gate.routine;
    std::vector<Slot> captures = sharedWith(routine);
    for (const Real& angle : angles)
      captures.push_back(angle.slot ? *angle.slot : emit_.temporary(emit_.of(angle)));
    const Routine::Form form =
        routine.hasPhase && controls > 0 ? Routine::Form::Extended : Routine::Form::Plain;
    if (form == Routine::Form::Extended) --controls;
    if (controls == 0 && conditions_.empty() && !gate.inverted) {
      const Term* function = emit_.closure(functionOf(routine, form), captures);
      return emit_.bind(emit_.pattern(holders), emit_.make(term::Call{function, emit_.moveAll(holders)}));
    }
    const Term* prototype = emit_.readAll(holders.subspan(conditions_.size() + controls));
    circuit = emit_.make(term::Box{prototype, emit_.closure(liftedFunctionOf(routine, form), captures)});
  }
  if (gate.inverted) circuit = emit_.primitive(Operation::Inverse, {circuit});

  const std::size_t added = conditions_.size() + controls;
  const Term* argument = emit_.moveAll(holders.subspan(added));
  const core::Pattern* result = emit_.pattern(holders.subspan(added));
  for (std::size_t i = added; i-- > 0;) {
    Emitter::Terms operands{circuit};
    if (i < conditions_.size()) {
      operands.push_back(emit_.read(holders[i]));
      if (conditions_[i].value) operands.push_back(emit_.of(Nat(*conditions_[i].value)));
    }
    circuit = emit_.primitive(i < conditions_.size() ? Operation::ConditionalOn : Operation::Controlled,
                              std::move(operands));
    argument = emit_.pair(emit_.move(holders[i]), argument);
    result = emit_.pattern(emit_.pattern(holders.subspan(i, 1)), result);
  }
  emit_.bind(result, emit_.make(term::Apply{circuit, argument}));
}

// Measurements, resets and barriers.

void Lowerer::measure(const View& qubits, const View& bits) {
  refuseInGate("a measurement");
  bits.learn(Fact::Measured);
  bits.learn(Fact::Changed);
  const std::array operands{qubits, bits};
  if (qubits.isSingle != bits.isSingle) values_.requireEqual(qubits.length, bits.length);
  broadcast(operands, [&](std::span<const View> singles) { apply({.library = &kMeasure}, singles); });
  if (keepsAnyValues(bits) && !program_.firstOutcome) program_.firstOutcome = emit_.span();
  bits_.noteOutcomes(bits);
}

void Lowerer::lower(const statement::Instruction& instruction) {
  std::vector<View> operands;
  checkDuration(instruction.duration);
  const bool isIdle = instruction.kind == K::Nop || instruction.kind == K::Delay;
  const IndexCheck check = isIdle ? IndexCheck::Now : IndexCheck::AtUse;
  for (const Expr& operand : instruction.operands) operands.push_back(qubitsOf(operand, check));
  if (instruction.kind == K::Barrier) return barrier(operands.empty() ? allQubits() : operands);
  if (isIdle) return;
  refuseInGate("`reset`");
  for (const View& operand : operands)
    broadcast({&operand, 1}, [&](std::span<const View> single) { apply({.library = &kReset}, single); });
}

std::vector<View> Lowerer::allQubits() {
  if (routine_ != nullptr) return qubitParameters_;
  std::vector<View> all;
  const auto add = [&](const Register& root) {
    if (root.kind == WireKind::Qubit) all.push_back(View::allOf(root, emit_.span()));
  };
  for (const Declarations::Wires& declared : program_.declaredWires) add(*declared.root);
  for (const auto& entry : program_.physicalQubits) add(*entry.second);
  program_.knowledge.presumeNoMoreQubits();
  return all;
}

void Lowerer::barrier(std::span<const View> wires) {
  if (wires.empty()) return;
  std::vector<Loan> loans;
  for (const View& each : wires) loans.push_back({each, Loan::Use::Shared});
  const auto write = [&](std::span<const Slot> holders, std::span<const Slot> /*angles*/ = {}) {
    const Term* circuit = emit_.primitive(Operation::Barrier, {emit_.readAll(holders)});
    emit_.bind(emit_.pattern(holders), emit_.make(term::Apply{circuit, emit_.moveAll(holders)}));
  };
  const auto row = Lender::rowOf(loans);
  if (!row) return lender_.lend(loans, write);
  const Term*& body = rowBodies_[{nullptr, loans.size(), false, {}}];
  if (body == nullptr) body = emit_.rowBody(loans.size(), 0, write);
  emit_.append({body, *row, {}});
}

}  // namespace pqm::qasm
