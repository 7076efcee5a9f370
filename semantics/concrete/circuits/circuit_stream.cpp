#include "semantics/concrete/circuits/circuit_stream.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "semantics/concrete/circuits/gate_meaning.hpp"

namespace pqm::concrete {
namespace {

constexpr std::size_t kAllWires = std::numeric_limits<std::size_t>::max();

}  // namespace

std::uint32_t CircuitStream::Pool::take() {
  if (free_.empty()) return takeUnused();
  if (kind_ == WireKind::Bit) std::pop_heap(free_.begin(), free_.end(), std::greater<>());
  const std::uint32_t index = free_.back();
  free_.pop_back();
  return index;
}

void CircuitStream::Pool::release(std::uint32_t index) {
  free_.push_back(index);
  if (kind_ == WireKind::Bit) std::push_heap(free_.begin(), free_.end(), std::greater<>());
}

PhysicalWire& CircuitStream::Scope::operator[](WireId wire) {
  const auto index = static_cast<std::size_t>(wire);
  if (index >= wires.size()) wires.resize(index + 1);
  return wires[index];
}

CircuitStream::CircuitStream(CircuitObserver& observer, const GateTable& gates)
    : observer_(observer), gates_(gates), scopes_(1) {}

void CircuitStream::addInputs(const Value& inputs) {
  for (const Value& wire : wiresIn(inputs, kAllWires)) {
    PhysicalWire& physical = scopes_.front()[wire.wireId()];
    physical = {wire.wireKind(), poolOf(wire.wireKind()).takeUnused()};
    observer_.input(physical);
  }
}

void CircuitStream::append(const Application& application) {
  enter(application);
  while (scopes_.size() > 1) advance();
}

bool CircuitStream::dynlift(WireId bit, bool planned) {
  const PhysicalWire wire = scopes_.front()[bit];
  poolOf(WireKind::Bit).release(wire.index);
  return observer_.dynlift(wire.asBit(), planned);
}

void CircuitStream::finish(const Value& result) {
  passing_.clear();
  const std::size_t alive = poolOf(WireKind::Qubit).inUse() + poolOf(WireKind::Bit).inUse();
  for (const Value& wire : wiresIn(result, alive)) passing_.push_back(scopes_.front()[wire.wireId()]);
  observer_.result(passing_);
}

void CircuitStream::enter(const Application& application) {
  const Circuit& circuit = *application.circuit;
  Allowance::spend(1 + application.inputs.size() + controls_.size() + conditions_.size());
  Scope& scope = scopes_.back();
  Call call{.circuit = &circuit,
            .inverted = circuit.form().inverted != scope.call.inverted,
            .inputs = application.inputs.subspan(circuit.controlCount()),
            .outputs = application.outputs.subspan(circuit.controlCount()),
            .outerControls = controls_.size(),
            .outerConditions = conditions_.size(),
            .outerZeroConditions = zeroConditions_.size(),
            .neverActs = circuit.form().neverActs || scope.call.neverActs};
  if (scope.call.inverted) std::swap(call.inputs, call.outputs);
  addControls(application);
  passing_.clear();
  for (const WireId id : call.inputs) passing_.push_back(scope[id]);

  if (const Recording* recording = circuit.body().asRecording()) {
    Scope& inner = scopes_.emplace_back(Scope{.call = call});
    const std::span<const WireId> ports = call.inverted ? recording->outputs() : recording->inputs();
    for (std::size_t i = 0; i < ports.size(); ++i) inner[ports[i]] = passing_[i];
    return;
  }
  const Block& block = *circuit.body().asBlock();
  if (call.neverActs) return leave(call);
  if (block.gate) {
    emitPredefined(*block.gate, call);
  } else if (block.isBarrier) {
    emitBarrier();
  } else {
    emitOpaque(call);
  }
  leave(call);
}

void CircuitStream::addControls(const Application& application) {
  const Circuit& circuit = *application.circuit;
  if (circuit.controlCount() == 0) return;
  const mpz_class zero = circuit.form().zeroControls.toMpz();
  const mpz_class idle = circuit.form().idleControls.toMpz();
  for (std::size_t i = 0; i < circuit.controlCount(); ++i) {
    if (const PhysicalWire wire = scopes_.back()[application.inputs[i]]; wire.kind == WireKind::Qubit) {
      controls_.push_back(wire.asQubit());
    } else if (mpz_tstbit(idle.get_mpz_t(), i) == 0) {
      (mpz_tstbit(zero.get_mpz_t(), i) == 0 ? conditions_ : zeroConditions_).push_back(wire.asBit());
    }
  }
}

void CircuitStream::leave(const Call& call) {
  for (std::size_t i = 0; i < call.outputs.size(); ++i) scopes_.back()[call.outputs[i]] = passing_[i];
  controls_.resize(call.outerControls);
  conditions_.resize(call.outerConditions);
  zeroConditions_.resize(call.outerZeroConditions);
}

void CircuitStream::advance() {
  Scope& scope = scopes_.back();
  const Call call = scope.call;
  const Recording& recording = *call.circuit->body().asRecording();
  if (scope.operationsDone < recording.size()) {
    const std::size_t done = scope.operationsDone++;
    return enter(recording[call.inverted ? recording.size() - 1 - done : done]);
  }
  passing_.clear();
  for (const WireId id : call.inverted ? recording.inputs() : recording.outputs())
    passing_.push_back(scope[id]);
  scopes_.pop_back();
  leave(call);
}

void CircuitStream::emitPredefined(GateKind written, const Call& call) {
  using enum GateKind;
  switch (const GateKind kind = call.inverted ? inverseKind(written) : written) {
    case Init0:
    case Init1: return begin(WireKind::Qubit, kind == Init1);
    case CInit0:
    case CInit1: return begin(WireKind::Bit, kind == CInit1);
    case Term0: return end(WireEnd::KnownZero);
    case Term1: return end(WireEnd::KnownOne);
    case Discard:
    case CDiscard: return end(WireEnd::Discarded);
    case CSet0:
    case CSet1:
      observer_.endWire(passing_.front(), WireEnd::Discarded);
      return observer_.beginWire(passing_.front(), kind == CSet1);
    case Meas:
    case MeasInto: return emitMeasurement(kind);
    default: return emitGate(written, call);
  }
}

void CircuitStream::emitGate(GateKind written, const Call& call) {
  const GateKind bare = bareKind(written);
  gate_.kind = call.inverted ? inverseKind(bare) : bare;
  gate_.written = written;
  gate_.inverted = call.inverted;
  setParameters(gate_, call.circuit->parameter());
  // Controls and conditions join the counted gates only.
  const bool isCounted = infoOf(written).countedAs.has_value();
  gate_.controls.assign(controls_.begin(), isCounted ? controls_.end() : controls_.begin());
  gate_.conditions.assign(conditions_.begin(), isCounted ? conditions_.end() : conditions_.begin());
  gate_.zeroConditions = zeroConditions_;
  gate_.targets.clear();
  const std::size_t ownControls = bare == written ? 0 : passing_.size() - (bare == GateKind::Swap ? 2 : 1);
  for (std::size_t i = 0; i < passing_.size(); ++i) {
    if (passing_[i].kind == WireKind::Bit) {
      gate_.conditions.push_back(passing_[i].asBit());
    } else {
      (i < ownControls ? gate_.controls : gate_.targets).push_back(passing_[i].asQubit());
    }
  }
  observer_.gate(gate_);
  const double phase = wholePhaseOf(written, call.circuit->parameter());
  if (phase != 0 && !gate_.controls.empty()) emitPhaseOfControls(call.inverted ? -phase : phase);
}

/// Follows the gate just sent.
void CircuitStream::emitPhaseOfControls(double phase) {
  gate_.kind = gate_.written = GateKind::Phase;
  gate_.angles = {phase};
  gate_.targets = {gate_.controls.back()};
  gate_.controls.pop_back();
  observer_.gate(gate_);
}

void CircuitStream::emitBarrier() {
  std::vector<QubitIndex> qubits;
  for (const PhysicalWire& wire : passing_) {
    if (wire.kind == WireKind::Qubit) qubits.push_back(wire.asQubit());
  }
  std::sort(qubits.begin(), qubits.end());
  qubits.erase(std::unique(qubits.begin(), qubits.end()), qubits.end());
  if (!qubits.empty()) observer_.barrier(qubits);
}

void CircuitStream::emitMeasurement(GateKind written) {
  const bool replacesQubit = written == GateKind::Meas;
  if (replacesQubit) begin(WireKind::Bit, false);
  observer_.measure(
      {passing_[0].asQubit(), passing_[1].asBit(), conditions_, replacesQubit, zeroConditions_});
  if (replacesQubit) end(WireEnd::Discarded);
}

void CircuitStream::emitOpaque(const Call& call) {
  const Circuit& circuit = *call.circuit;
  const std::vector<PhysicalWire> inputs = std::exchange(passing_, {});
  // For each kind of wire, the first input that no output has taken over.
  std::array<std::size_t, 2> untaken{};
  const auto takeInput = [&](WireKind kind) -> std::optional<std::uint32_t> {
    for (std::size_t& next = untaken[static_cast<std::size_t>(kind)]; next < inputs.size();) {
      if (const PhysicalWire& wire = inputs[next++]; wire.kind == kind) return wire.index;
    }
    return std::nullopt;
  };
  std::size_t controlsLeft = circuit.controlCount();
  replaceWires(call.inverted == circuit.form().inverted ? circuit.output() : circuit.input(),
               [&](WireKind kind) {
                 if (controlsLeft > 0) {
                   --controlsLeft;
                 } else {
                   const std::optional<std::uint32_t> index = takeInput(kind);
                   passing_.push_back({kind, index ? *index : poolOf(kind).take()});
                 }
                 return WireId{};
               });
  for (const WireKind kind : {WireKind::Qubit, WireKind::Bit}) {
    while (const std::optional<std::uint32_t> index = takeInput(kind)) poolOf(kind).release(*index);
  }
  OpaqueOperation operation{.origin = circuit.body().asBlock()->origin,
                            .inverted = call.inverted,
                            .controls = controls_,
                            .conditions = conditions_,
                            .inputs = inputs,
                            .outputs = passing_,
                            .zeroConditions = zeroConditions_};
  for (const GateCount& part : circuit.body().costs().gates) {
    if (const std::optional<GateName>& name = gates_.nameOf(part.gate)) {
      operation.contents[*name] += part.count.toMpz();
    }
  }
  observer_.opaque(operation);
}

/// Adds a wire after those that are passing.
void CircuitStream::begin(WireKind kind, bool value) {
  passing_.push_back({kind, poolOf(kind).take()});
  observer_.beginWire(passing_.back(), value);
}

/// Ends the first of the wires that are passing.
void CircuitStream::end(WireEnd how) {
  const PhysicalWire wire = passing_.front();
  passing_.erase(passing_.begin());
  poolOf(wire.kind).release(wire.index);
  observer_.endWire(wire, how);
}

}  // namespace pqm::concrete
