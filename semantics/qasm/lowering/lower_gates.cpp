#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include "semantics/qasm/lowering/lowerer.hpp"
#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using GateForm = LibraryGate::Form;
namespace term = core::term;

namespace {

/// This many rows of a batch take less memory than one loop.
constexpr std::size_t kLongestBroadcastWrittenOut = 32;

/// The gates that are a `Phase`, by their angle in units of π.
constexpr auto kPhaseGates = std::to_array<std::pair<std::string_view, double>>(
    {{"z", 1}, {"s", 0.5}, {"sdg", -0.5}, {"t", 0.25}, {"tdg", -0.25}});

std::vector<Real> realsIn(std::span<const Slot> slots) { return {slots.begin(), slots.end()}; }

bool isAngleParameter(const statement::Routine::Parameter& parameter) {
  return parameter.type.base != K::Qubit;
}

}  // namespace

// From a call to single applications.

Lowerer::Gate Lowerer::gateNamed(Span name) {
  if (Routine* routine = findRoutine(name.text()))
    return routine->syntax->kind == K::Opaque ? Gate{.library = &routine->opaque} : Gate{.routine = routine};
  const LibraryGate* gate = libraryGateNamed(name.text());
  if (gate == nullptr) {
    refuseTimingAndPulses(name);
    std::vector<std::string> known;
    for (const auto& entry : program_.routines) known.emplace_back(entry.first);
    std::sort(known.begin(), known.end());
    for (const LibraryGate& each : libraryGates()) known.emplace_back(each.name);
    const bool isItself = routine_ != nullptr && routine_->syntax->name.text() == name.text();
    fail(Code::Name, name, "there is no gate " + ticked(name.text()),
         isItself ? "a gate cannot call itself" : suggestion(name.text(), known));
  }
  if (!program_.includesLibrary && !isBuiltIn(*gate)) {
    program_.includesLibrary = true;
    const std::string file = program_.version == Version::Two ? "qelib1.inc" : "stdgates.inc";
    warn(Code::Name, name,
         ticked(name.text()) + " is taken to be the standard gate, though no library is included",
         "add " + ticked("include \"" + file + "\";"));
  }
  return {.library = gate};
}

Lowerer::Modifiers Lowerer::modifiersOf(const statement::GateCall& call) {
  Modifiers all;
  for (const statement::GateCall::Modifier& modifier : call.modifiers) {
    if (all.fraction && (modifier.kind == K::Inv || modifier.kind == K::Pow))
      fail(Code::Unsupported, modifier.span, "`inv` or `pow` inside a fractional power is not supported");
    if (modifier.kind == K::Inv) {
      all.inverted = !all.inverted;
    } else if (modifier.kind == K::Pow) {
      addPower(*modifier.argument, all);
    } else {
      const Int controls = modifier.argument ? integerOf(*modifier.argument) : count(1);
      if (!controls.isKnown() || controls.constant() < 1)
        fail(Code::Type, modifier.argument->span, "the number of controls is a positive constant");
      if (controls.constant() + all.negated.size() > kMaxNesting)
        fail(Code::Limit, modifier.span,
             "this gate has more than " + std::to_string(kMaxNesting) + " controls");
      all.negated.resize(all.negated.size() + controls.constant().get_ui(), modifier.kind == K::NegCtrl);
    }
  }
  return all;
}

/// `pow(1/2)` is a square root, as the first `stdgates.inc` had it, and not the integer 0.
Value Lowerer::exponentOf(const Expr& exponent) {
  const auto isLiteral = [](const Expr& part) {
    return (part.is(Expr::Kind::Unary, K::Minus) ? part.parts[0] : part).is(Expr::Kind::Leaf, K::Integer);
  };
  if (exponent.is(Expr::Kind::Unary, K::Minus))
    return operators_.unary(K::Minus, exponentOf(exponent.parts[0]));
  if (!exponent.is(Expr::Kind::Binary, K::Divide) || !isLiteral(exponent.parts[0])) return evaluate(exponent);
  const Int dividend = integerOf(exponent.parts[0]);
  if (!dividend.is(1) && !dividend.is(-1) && !isLiteral(exponent.parts[1])) return evaluate(exponent);
  const Value divisor = evaluate(exponent.parts[1]);
  if (!divisor.type.isReal() && !divisor.isKnown()) {
    fail(Code::Unsupported, exponent.span,
         "a power of 1 over an integer that is not constant is not supported",
         "write `1.0` for a root, or put the integer quotient in a variable");
  }
  return operators_.binary(K::Divide, Value::of(math_.real(dividend)), divisor);
}

void Lowerer::addPower(const Expr& exponent, Modifiers& modifiers) {
  const Value value = exponentOf(exponent);
  if (value.type.isReal()) {
    const Real number = values_.real(value);
    if (!number.isKnown() || number.constant != std::floor(number.constant)) {
      modifiers.fraction = number;
      return;
    }
  }
  modifiers.power = math_.multiply(modifiers.power, values_.integer(values_.convert(value, {})));
}

/// A fractional power is one gate where the library has one for it.
void Lowerer::takeRoot(Gate& gate, const Real& exponent, Span name) {
  const std::string_view own =
      gate.library != nullptr && gate.library->form != GateForm::Opaque ? gate.library->name : "";
  if (!own.empty() && gate.angles.size() == 1) {
    gate.angles[0] = math_.compute(Operation::RealMultiply, gate.angles[0], exponent);
    return;
  }
  if (own == "x" && (exponent.is(0.5) || exponent.is(-0.5))) {
    gate.library = libraryGateNamed(exponent.constant > 0 ? "sx" : "sxdg");
    return;
  }
  const auto* phase = std::find_if(kPhaseGates.begin(), kPhaseGates.end(),
                                   [&](const auto& each) { return each.first == own; });
  if (phase == kPhaseGates.end()) {
    fail(Code::Unsupported, name,
         "a power of " + ticked(name.text()) + " that is not an integer is not supported",
         "write out the gates that it stands for");
  }
  const Real turns = math_.compute(Operation::RealMultiply, exponent, phase->second);
  phase = std::find_if(kPhaseGates.begin(), kPhaseGates.end(),
                       [&](const auto& each) { return turns.is(each.second); });
  gate.library = libraryGateNamed(phase != kPhaseGates.end() ? phase->first : "p");
  if (phase == kPhaseGates.end())
    gate.angles = {math_.compute(Operation::RealMultiply, turns, std::numbers::pi)};
}

void Lowerer::lower(const statement::GateCall& call) {
  Gate gate = gateNamed(call.name);
  if (gate.routine != nullptr && !gate.routine->isGate()) return callLikeGate(*gate.routine, call);
  Modifiers modifiers = modifiersOf(call);
  std::size_t angles = gate.library != nullptr ? gate.library->angles : 0;
  std::size_t qubits = gate.library != nullptr ? gate.library->qubits : 0;
  if (gate.routine != nullptr) {
    const auto& parameters = gate.routine->syntax->parameters;
    angles = static_cast<std::size_t>(std::count_if(parameters.begin(), parameters.end(), isAngleParameter));
    qubits = parameters.size() - angles;
  }
  const auto requireCount = [&](std::size_t given, std::size_t taken, std::string_view noun) {
    if (given == taken) return;
    fail(Code::Type, emit_.span(),
         ticked(call.name.text()) + (call.modifiers.empty() ? "" : ", with its modifiers,") + " takes " +
             counted(taken, noun) + ", and is given " + std::to_string(given));
  };
  requireCount(call.angles.size(), angles, "angle");
  requireCount(call.operands.size(), qubits + modifiers.negated.size(), "qubit");

  for (const Expr& angle : call.angles) gate.angles.push_back(values_.real(evaluate(angle, Purpose::Angle)));
  if (modifiers.fraction) takeRoot(gate, *modifiers.fraction, call.name);
  std::vector<View> operands;
  operands.reserve(call.operands.size() + 1);
  if (control_) {
    operands.push_back(*control_);
    modifiers.negated.insert(modifiers.negated.begin(), false);
  }
  for (const Expr& operand : call.operands)
    operands.push_back(qubitsOf(operand, modifiers.power.is(1) ? IndexCheck::AtUse : IndexCheck::Now));
  gate.controls = modifiers.negated.size();
  broadcast(operands, [&](std::span<const View> singles) { applyModified(gate, modifiers, singles); });
}

void Lowerer::broadcast(std::span<const View> operands,
                        const std::function<void(std::span<const View>)>& each) {
  const View* first = nullptr;
  for (const View& operand : operands) {
    if (operand.isSingle) continue;
    if (first == nullptr) first = &operand;
    const Emitter::At at(emit_, operand.span);
    values_.requireEqual(operand.length, first->length);
  }
  if (first == nullptr) return each(operands);
  const auto at = [&](const Nat& index) {
    std::vector<View> singles;
    for (const View& operand : operands) singles.push_back(views_.element(operand, index));
    each(singles);
  };
  if (!isGlobalScope() || !first->length.isKnown() || first->length.constant > kLongestBroadcastWrittenOut)
    return emit_.repeat(first->length, at);
  for (std::size_t index = 0; index < first->length.constant; ++index) at(count(index));
}

void Lowerer::applyModified(Gate& gate, const Modifiers& modifiers, std::span<const View> qubits) {
  const auto flipNegativeControls = [&] {
    for (std::size_t i = 0; i < modifiers.negated.size(); ++i) {
      if (modifiers.negated[i]) apply({.library = libraryGateNamed("x")}, qubits.subspan(i, 1));
    }
  };
  const auto repeat = [&](const Nat& times, bool inverted) {
    gate.inverted = inverted;
    if (!times.is(0)) emit_.repeat(times, [&](const Nat& /*turn*/) { apply(gate, qubits); });
  };
  flipNegativeControls();
  repeat(math_.positivePart(modifiers.power), modifiers.inverted);
  if (modifiers.power.mayBeNegative()) repeat(math_.positivePart(-modifiers.power), !modifiers.inverted);
  flipNegativeControls();
}

// One application.

void Lowerer::apply(const Gate& gate, std::span<const View> wires) {
  const bool isPhase = gate.library != nullptr && gate.library->form == GateForm::GlobalPhase;
  if (gate.controls == 0 && isInGate() && (isPhase || (gate.routine != nullptr && gate.routine->hasPhase)))
    routine_->hasPhase = true;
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
                           writeApplication(gate, realsIn(angles), holders);
                         });
  }
  std::vector<core::GateBatch::Angle> angles;
  for (const Real& angle : gate.angles) angles.push_back({angle.constant, angle.slot});
  emit_.append({body, *row, angles});
}

const Term* Lowerer::circuitOf(const LibraryGate& gate, std::span<const Real> angles) {
  if (gate.form == GateForm::Opaque) {
    const GateName name(gate.countedAs);
    program_.opaqueGates.insert(name);
    const Term* wires =
        emit_.tuple(Emitter::Terms(gate.qubits, emit_.make(term::Placeholder{WireKind::Qubit})));
    return emit_.make(term::OpaqueCircuit{{name}, {wires, wires, emit_.of(count(1))}});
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
  if (gate.library != nullptr) {
    controls = gate.library->form == GateForm::GlobalPhase ? controls - 1 : controls + gate.library->controls;
    circuit = circuitOf(*gate.library, angles);
  } else {
    Routine& routine = *gate.routine;
    std::vector<Slot> captures(shared_.begin(),
                               shared_.begin() + static_cast<std::ptrdiff_t>(routine.sharedCount));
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
  const IndexCheck check = instruction.kind == K::Nop ? IndexCheck::Now : IndexCheck::AtUse;
  for (const Expr& operand : instruction.operands) operands.push_back(qubitsOf(operand, check));
  if (instruction.kind == K::Barrier) return barrier(operands.empty() ? allQubits() : operands);
  if (instruction.kind == K::Nop) return;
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
