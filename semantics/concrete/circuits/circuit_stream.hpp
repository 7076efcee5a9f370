#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "semantics/concrete/circuit_observer.hpp"
#include "semantics/concrete/circuits/circuit.hpp"

namespace pqm::concrete {

/// Writes out what a run applies, for an observer. It keeps only the wires of the boxes that it is inside, on
/// a stack of its own, and charges each operation to the run's allowance.
class CircuitStream {
 public:
  CircuitStream(CircuitObserver& observer, const GateTable& gates);

  void addInputs(const Value& inputs);
  void append(const Application& application);
  bool dynlift(WireId bit, bool planned);
  bool readBit(WireId bit, bool planned) { return observer_.readBit(scopes_.front()[bit].asBit(), planned); }
  void finish(const Value& result);

 private:
  /// The numbers of one kind of wire.
  class Pool {
   public:
    explicit Pool(WireKind kind) : kind_(kind) {}

    std::uint32_t takeUnused() { return issued_++; }
    /// The qubit freed last, as `scheduled_depth` assumes; or the lowest free bit.
    std::uint32_t take();
    void release(std::uint32_t index);
    std::size_t inUse() const { return issued_ - free_.size(); }

   private:
    WireKind kind_;
    std::uint32_t issued_ = 0;
    /// A stack of qubits, or a heap of bits.
    MeteredVector<std::uint32_t> free_;
  };

  /// An application, as the scope that meets it runs it.
  struct Call {
    const Circuit* circuit = nullptr;
    bool inverted = false;
    std::span<const WireId> inputs;
    std::span<const WireId> outputs;
    /// How many controls and conditions were in force before its own.
    std::size_t outerControls = 0;
    std::size_t outerConditions = 0;
    std::size_t outerZeroConditions = 0;
    /// Its gates are left out, since their condition cannot hold.
    bool neverActs = false;
  };

  /// A box that is being written out; or, at the bottom of the stack, the run.
  struct Scope {
    Call call;
    std::size_t operationsDone = 0;
    /// By `WireId`.
    MeteredVector<PhysicalWire> wires;

    PhysicalWire& operator[](WireId wire);
  };

  void enter(const Application& application);
  void addControls(const Application& application);
  void leave(const Call& call);
  void advance();
  void emitPredefined(GateKind written, const Call& call);
  void emitGate(GateKind written, const Call& call);
  void emitPhaseOfControls(double phase);
  void emitMeasurement(GateKind written);
  void emitBarrier();
  void emitOpaque(const Call& call);
  void begin(WireKind kind, bool value);
  void end(WireEnd how);
  Pool& poolOf(WireKind kind) { return pools_[static_cast<std::size_t>(kind)]; }

  CircuitObserver& observer_;
  const GateTable& gates_;
  std::array<Pool, 2> pools_{Pool(WireKind::Qubit), Pool(WireKind::Bit)};
  MeteredVector<Scope> scopes_;
  /// Those of all open calls.
  std::vector<QubitIndex> controls_;
  std::vector<BitIndex> conditions_;
  std::vector<BitIndex> zeroConditions_;
  /// The inputs of the call that is being entered, which then become its outputs.
  std::vector<PhysicalWire> passing_;
  /// Kept here to save allocations.
  GateOperation gate_;
};

}  // namespace pqm::concrete
