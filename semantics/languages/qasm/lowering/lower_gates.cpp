// From the call of a gate, with its modifiers and its registers, to single applications.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/languages/qasm/lowering/vendor_gates.hpp"
#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using GateForm = LibraryGate::Form;

namespace {

/// This many rows of a batch take less memory than one loop.
constexpr std::size_t kLongestBroadcastWrittenOut = 32;

/// The gates that are a `Phase`, by their angle in units of π.
constexpr auto kPhaseGates = std::to_array<std::pair<std::string_view, double>>(
    {{"z", 1}, {"s", 0.5}, {"sdg", -0.5}, {"t", 0.25}, {"tdg", -0.25}});

bool isAngleParameter(const statement::Routine::Parameter& parameter) {
  return parameter.type.base != K::Qubit;
}

}  // namespace

Lowerer::Gate Lowerer::gateNamed(Span name) {
  if (Routine* routine = findRoutine(name.text()))
    return routine->syntax->kind == K::Opaque ? Gate{.library = &routine->opaque} : Gate{.routine = routine};
  const LibraryGate* gate = libraryGateNamed(name.text());
  if (gate != nullptr && program_.includesLibrary) return {.library = gate};
  if (const LibraryGate* own = program_.includesQuantinuum ? quantinuumGateNamed(name.text()) : nullptr)
    return {.library = own};
  if (const LibraryGate* own = program_.version == Version::Three ? braketGateNamed(name.text()) : nullptr)
    return {.library = own};
  if (gate == nullptr) gate = olderQiskitGateNamed(name.text());
  if (gate == nullptr) {
    refusePulses(name);
    if (quantinuumGateNamed(name.text()) != nullptr)
      fail(Code::Name, name, "there is no gate " + ticked(name.text()),
           "Quantinuum's gates need `include \"hqslib1.inc\";`");
    std::vector<std::string> known = program_.routineNames();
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
      if (!controls.isKnown()) {
        all.registers[all.negated.size()] = math_.natural(controls);
        all.negated.push_back(modifier.kind == K::NegCtrl);
        continue;
      }
      if (controls.constant() < 1)
        fail(Code::Type, modifier.argument->span, "a constant number of controls must be positive");
      if (controls.constant() + all.negated.size() > kMaxNesting)
        fail(Code::Limit, modifier.span,
             "this gate has more than " + std::to_string(kMaxNesting) + " controls");
      all.negated.resize(all.negated.size() + controls.constant().get_ui(), modifier.kind == K::NegCtrl);
    }
  }
  return all;
}

/// `pow(1/2)` is a square root, as the first `stdgates.inc` had it, and not the integer 0. So is
/// `pow(2**-1)`.
Value Lowerer::exponentOf(const Expr& exponent) {
  const auto isLiteral = [](const Expr& part) {
    return (part.is(Expr::Kind::Unary, K::Minus) ? part.parts[0] : part).is(Expr::Kind::Leaf, K::Integer);
  };
  if (exponent.is(Expr::Kind::Unary, K::Minus))
    return operators_.unary(K::Minus, exponentOf(exponent.parts[0]));
  if (exponent.is(Expr::Kind::Binary, K::Power) && exponent.parts[1].is(Expr::Kind::Unary, K::Minus))
    return evaluate(exponent, Purpose::Angle);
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
  Value value;
  const Sources sources = sourcesOf([&] { value = exponentOf(exponent); });
  if (value.type.isReal()) {
    const Real number = values_.real(value);
    if (!number.isKnown() || number.constant != std::floor(number.constant)) {
      modifiers.fraction = number;
      return;
    }
  }
  modifiers.power = math_.multiply(modifiers.power, values_.integer(values_.convert(value, {})));
  modifiers.guards.insert(modifiers.guards.end(), sources.begin(), sources.end());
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
  checkDuration(call.duration);
  // Version 2 has no such statement, so Qiskit writes it like a gate.
  if (call.name.text() == "delay" && call.angles.size() == 1 && findRoutine("delay") == nullptr) {
    evaluate(call.angles[0], Purpose::Angle);
    return lower(statement::Instruction{K::Delay, call.operands});
  }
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
  if (gate.library != nullptr && gate.library->isLastAngleOptional && call.angles.size() + 1 == angles)
    --angles;
  requireCount(call.angles.size(), angles, "angle");
  std::vector<View> operands;
  if (modifiers.registers.empty()) operands = spreadControlsOf(call, modifiers.negated.size(), qubits);
  const std::span<const Expr> rest =
      std::span(call.operands).last(operands.empty() ? call.operands.size() : qubits);
  requireCount(operands.size() + rest.size(), qubits + modifiers.negated.size(),
               modifiers.registers.empty() ? "qubit" : "operand");

  for (const Expr& angle : call.angles) gate.angles.push_back(values_.real(evaluate(angle, Purpose::Angle)));
  // Rows of one gate share a body, so they must have equally many angles.
  if (gate.library != nullptr) gate.angles.resize(gate.library->angles);
  if (modifiers.fraction) takeRoot(gate, *modifiers.fraction, call.name);
  operands.reserve(call.operands.size() + 1);
  if (control_) {
    operands.insert(operands.begin(), *control_);
    modifiers.negated.insert(modifiers.negated.begin(), false);
  }
  for (const Expr& operand : rest)
    operands.push_back(qubitsOf(operand, modifiers.power.is(1) ? IndexCheck::AtUse : IndexCheck::Now));
  gate.controls = modifiers.negated.size();
  const std::size_t outer = addGuards(modifiers.guards);
  if (modifiers.registers.empty()) {
    broadcast(operands, [&](std::span<const View> singles) { applyModified(gate, modifiers, singles); });
  } else {
    applyUnderRegisters(gate, std::move(modifiers), operands, call.name);
  }
  conditions_.resize(outer);
}

/// It counts as `U`, the general gate, which is among the rotations and is nobody's own name.
void Lowerer::lower(const statement::Unitary& unitary) {
  const LibraryGate shape{
      .name = "unitary", .qubits = unitary.qubits, .form = GateForm::Opaque, .countedAs = "U"};
  const LibraryGate& gate = program_.unitaries.try_emplace(unitary.qubits, shape).first->second;
  std::vector<View> wires = targetsOf(unitary);
  if (control_) wires.insert(wires.begin(), *control_);
  apply({.library = &gate, .controls = control_ ? 1U : 0U}, wires);
}

/// Single qubits. A register gives all of its own to the one gate, and is not broadcast over.
std::vector<View> Lowerer::targetsOf(const statement::Unitary& unitary) {
  const Expr& first = unitary.targets.front();
  std::vector<View> targets;
  if (unitary.targets.size() == 1 && first.span.text() == "all" && findSymbol("all") == nullptr) {
    targets = allQubits();
  } else {
    for (const Expr& target : unitary.targets) targets.push_back(qubitsOf(target, IndexCheck::AtUse));
  }
  Nat given = count(0);
  for (const View& target : targets) given = math_.compute(Operation::Add, given, target.length);
  if (given.isKnown() && !given.is(unitary.qubits)) {
    fail(Code::Type, emit_.span(),
         "this matrix is a gate on " + counted(unitary.qubits, "qubit") + ", and is given " +
             given.constant.get_str());
  }
  std::vector<View> singles;
  const auto takeApart = [&](const View& view, std::size_t length) {
    for (std::size_t index = 0; index < length; ++index)
      singles.push_back(views_.element(view, count(index)));
  };
  if (given.isKnown()) {
    for (const View& target : targets) takeApart(target, target.length.constant.get_ui());
    return singles;
  }
  values_.requireEqual(given, count(unitary.qubits));
  View joined = targets.front();
  for (const View& target : std::span(targets).subspan(1)) joined = views_.join(joined, target);
  takeApart(joined, unitary.qubits);
  return singles;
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
      if (!modifiers.negated[i]) continue;
      // The control of the gate that this is part of is on all of its gates, as `controlled` would put it.
      const std::vector wires = control_ ? std::vector{*control_, qubits[i]} : std::vector{qubits[i]};
      apply({.library = libraryGateNamed("x"), .controls = wires.size() - 1}, wires);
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

}  // namespace pqm::qasm
