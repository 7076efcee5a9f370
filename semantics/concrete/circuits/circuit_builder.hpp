#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "semantics/concrete/circuits/depth_meter.hpp"
#include "semantics/concrete/run.hpp"

namespace pqm::concrete {

/// The circuit under construction: its wires, peaks and gate counts. A box records its operations; the run
/// itself measures their depth and forgets them, so its memory does not grow with its gates.
class CircuitBuilder {
 public:
  /// It measures those depths besides `depth` and `t_depth`.
  static CircuitBuilder forRun(GateTable& gates, std::span<const core::Quantity> extraDepths);
  static CircuitBuilder forBox(GateTable& gates) { return {gates, Recording()}; }

  /// A copy of a value with fresh wires, which count as alive from the start.
  Value addInputs(const Value& layout);
  /// Replaces an argument by the circuit's result, unless it does not fit. Costs the circuit's interface, and
  /// what `DepthMeter` says.
  std::optional<LengthMismatch> apply(const Circuit& circuit, Value& argument);
  /// The wires of the last `apply`, which was of this circuit.
  Application lastApplication(const Circuit& circuit) const {
    return {&circuit, consumed_, circuit.body().keepsLayout() ? consumed_ : produced_};
  }
  void endWire(WireId wire);
  /// The program learns the value of a bit.
  void read(WireId bit);
  WireCounts live() const;

  /// For a box: the circuit from its inputs to `result`.
  Value close(const Value& result) &&;
  /// For the run: every cost but `steps`.
  Measurements measurements() const;

 private:
  CircuitBuilder(GateTable& gates, std::variant<DepthMeter, Recording> operations)
      : gates_(&gates), operations_(std::move(operations)) {}

  WireId addWire(WireKind kind);
  WireId reuseWire(WireKind kind);
  std::size_t& liveOf(WireKind kind) { return kind == WireKind::Qubit ? liveQubits_ : liveBits_; }
  void notePeaks(const Circuit& circuit);
  void countGates(const Circuit& circuit);
  Value makeOutputs(const Circuit& circuit);

  GateTable* gates_;
  std::variant<DepthMeter, Recording> operations_;
  std::vector<std::pair<core::Quantity, DepthMeter>> extraMeters_;
  /// By `WireId`.
  MeteredVector<WireKind> kinds_;
  MeteredVector<WireId> endedWires_;
  std::size_t liveQubits_ = 0;
  std::size_t liveBits_ = 0;
  WireCounts peaks_;
  /// By `GateId`.
  MeteredVector<Natural> counts_;
  bool hasFreedQubit_ = false;
  bool reusesQubits_ = false;
  bool reversible_ = true;
  /// A box's inputs.
  Value inputLayout_;
  MeteredVector<WireId> inputWires_;
  /// The wires of the current application, kept here to save allocations.
  MeteredVector<WireId> consumed_;
  MeteredVector<WireId> produced_;
};

}  // namespace pqm::concrete
