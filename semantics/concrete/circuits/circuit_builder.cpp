#include "semantics/concrete/circuits/circuit_builder.hpp"

#include <utility>

namespace pqm::concrete {
namespace {

constexpr std::size_t kCountsInAUnitOfWork = 4;

}  // namespace

CircuitBuilder CircuitBuilder::forRun(GateTable& gates, std::span<const core::Quantity> extraDepths) {
  CircuitBuilder builder(gates, DepthMeter(gates));
  for (const core::Quantity& depth : extraDepths) {
    const auto id = static_cast<MeterId>(builder.extraMeters_.size() + 1);
    builder.extraMeters_.emplace_back(depth, DepthMeter(gates, core::depthMeasureOf(depth).value(), id));
  }
  return builder;
}

Value CircuitBuilder::addInputs(const Value& layout) {
  auto* meter = std::get_if<DepthMeter>(&operations_);
  if (meter == nullptr) inputLayout_ = layout;
  return replaceWires(layout, [&](WireKind kind) {
    // Never a used id, since an input was there while the earlier wire was.
    const WireId wire = addWire(kind);
    (kind == WireKind::Qubit ? peaks_.qubits : peaks_.bits) += Natural(1);
    peaks_.width += Natural(1);
    if (meter != nullptr) {
      meter->startWire(wire);
      for (auto& extra : extraMeters_) extra.second.startWire(wire);
    } else {
      inputWires_.push_back(wire);
    }
    return wire;
  });
}

std::optional<LengthMismatch> CircuitBuilder::apply(const Circuit& circuit, Value& argument) {
  consumed_.clear();
  if (auto mismatch = gatherWires(argument, circuit.input(), consumed_)) return mismatch;
  notePeaks(circuit);
  countGates(circuit);
  if (!circuit.body().keepsLayout()) argument = makeOutputs(circuit);
  const Application application = lastApplication(circuit);
  if (auto* meter = std::get_if<DepthMeter>(&operations_)) {
    meter->append(application, kinds_.size());
    for (auto& extra : extraMeters_) extra.second.append(application, kinds_.size());
  } else {
    std::get<Recording>(operations_).append(application);
    reversible_ = reversible_ && circuit.isReversible();
  }
  return std::nullopt;
}

void CircuitBuilder::endWire(WireId wire) {
  --liveOf(kinds_[static_cast<std::size_t>(wire)]);
  endedWires_.push_back(wire);
}

void CircuitBuilder::read(WireId bit) {
  for (auto& extra : extraMeters_) extra.second.read(bit);
}

Value CircuitBuilder::close(const Value& result) && {
  CircuitCosts costs{.aboveInputs = peaks_ - countWires(inputLayout_),
                     .aboveOutputs = peaks_ - live(),
                     .reusesQubits = reusesQubits_,
                     .reversible = reversible_};
  for (std::size_t gate = 0; gate < counts_.size(); ++gate) {
    if (!counts_[gate].isZero()) costs.gates.push_back({static_cast<GateId>(gate), std::move(counts_[gate])});
  }
  MeteredVector<WireId> outputWires;
  gatherWires(result, result, outputWires);
  auto& recording = std::get<Recording>(operations_);
  recording.close(std::move(inputWires_), std::move(outputWires), kinds_.size());
  const bool keepsLayout = haveSameLayout(inputLayout_, result);
  return Circuit::make(Ref<const CircuitBody>::make(std::move(costs), std::move(recording), keepsLayout),
                       inputLayout_, keepsLayout ? inputLayout_ : result);
}

Measurements CircuitBuilder::measurements() const {
  Measurements measured{.reusesQubits = reusesQubits_};
  const PathLength& longest = std::get<DepthMeter>(operations_).longest();
  measured[Metric::Qubits] = peaks_.qubits.toMpz();
  measured[Metric::Bits] = peaks_.bits.toMpz();
  measured[Metric::Width] = peaks_.width.toMpz();
  measured[Metric::Depth] = longest.first.toMpz();
  measured[Metric::TDepth] = longest.second.toMpz();
  for (const auto& [depth, meter] : extraMeters_) measured.extraDepths[depth] = meter.longest().first.toMpz();
  for (std::size_t index = 0; index < counts_.size(); ++index) {
    if (counts_[index].isZero()) continue;
    const auto gate = static_cast<GateId>(index);
    const mpz_class count = counts_[index].toMpz();
    if (const std::optional<GateName>& name = gates_->nameOf(gate)) measured.gates[*name] += count;
    for (const Metric metric : kAllMetrics) {
      if (gates_->isCountedIn(metric, gate)) measured[metric] += count;
    }
  }
  return measured;
}

WireId CircuitBuilder::addWire(WireKind kind) {
  kinds_.push_back(kind);
  ++liveOf(kind);
  return static_cast<WireId>(kinds_.size() - 1);
}

WireId CircuitBuilder::reuseWire(WireKind kind) {
  if (endedWires_.empty()) return addWire(kind);
  const WireId wire = endedWires_.back();
  endedWires_.pop_back();
  kinds_[static_cast<std::size_t>(wire)] = kind;
  ++liveOf(kind);
  return wire;
}

WireCounts CircuitBuilder::live() const {
  return {Natural(liveQubits_), Natural(liveBits_), Natural(liveQubits_ + liveBits_)};
}

void CircuitBuilder::notePeaks(const Circuit& circuit) {
  const CircuitCosts& costs = circuit.body().costs();
  const bool inverted = circuit.form().inverted;
  const WireCounts& rise = inverted ? costs.aboveOutputs : costs.aboveInputs;
  const WireCounts& fall = inverted ? costs.aboveInputs : costs.aboveOutputs;
  // A circuit that reuses no qubit makes all of its own before it frees any.
  reusesQubits_ = reusesQubits_ || costs.reusesQubits || (hasFreedQubit_ && !rise.qubits.isZero());
  hasFreedQubit_ = hasFreedQubit_ || !fall.qubits.isZero();
  if (rise.qubits.isZero() && rise.bits.isZero() && rise.width.isZero()) return;
  const WireCounts before = live();
  peaks_.qubits.raiseTo(before.qubits + rise.qubits);
  peaks_.bits.raiseTo(before.bits + rise.bits);
  peaks_.width.raiseTo(before.width + rise.width);
}

void CircuitBuilder::countGates(const Circuit& circuit) {
  const Circuit::Form& form = circuit.form();
  const MeteredVector<GateCount>& parts = circuit.body().costs().gates;
  // Each control makes a new name, so a program can have any number of them.
  Allowance::spend(parts.size() * (form.qubitControls + std::size_t{1}) / kCountsInAUnitOfWork);
  for (const GateCount& part : parts) {
    GateId gate = form.inverted ? gates_->inverse(part.gate) : part.gate;
    for (std::uint32_t i = 0; i < form.qubitControls; ++i) gate = gates_->controlled(gate);
    const auto index = static_cast<std::size_t>(gate);
    if (index >= counts_.size()) {
      Allowance::spend((index - counts_.size()) / kCountsInAUnitOfWork);
      counts_.resize(index + 1);
    }
    counts_[index] += part.count;
  }
}

Value CircuitBuilder::makeOutputs(const Circuit& circuit) {
  const std::size_t controls = circuit.controlCount();
  for (std::size_t i = controls; i < consumed_.size(); ++i) endWire(consumed_[i]);
  produced_.clear();
  return replaceWires(circuit.output(), [&](WireKind kind) {
    return produced_.emplace_back(produced_.size() < controls ? consumed_[produced_.size()]
                                                              : reuseWire(kind));
  });
}

}  // namespace pqm::concrete
