#pragma once

// The circuit of one run, with every box written out, one operation at a time.

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include <gmpxx.h>

#include "semantics/circuit/gate.hpp"
#include "semantics/source/source_file.hpp"

namespace pqm {

/// Qubits and bits are numbered apart, from 0. A new qubit is the one freed last, and a new bit the lowest
/// free one, so a run without opaque circuits uses exactly as many as its `qubits` and `bits`.
enum class QubitIndex : std::uint32_t {};
enum class BitIndex : std::uint32_t {};

struct PhysicalWire {
  WireKind kind = WireKind::Qubit;
  std::uint32_t index = 0;

  QubitIndex asQubit() const { return QubitIndex{index}; }
  BitIndex asBit() const { return BitIndex{index}; }
  bool operator==(const PhysicalWire&) const = default;
};

/// What a program says of a wire that it ends. Nothing checks that a `Term0` is right.
enum class WireEnd : std::uint8_t { KnownZero, KnownOne, Discarded };

/// A predefined gate that keeps its qubits. It acts where all its controls and conditions are 1, and all its
/// zero conditions are 0. OpenQASM can name one bit in several conditions, or measure into one of them.
struct GateOperation {
  /// Without controls, and already inverted if need be: `Toffoli` arrives as `X` with two controls, `CR` as
  /// `R`, `IfZ` as `Z` with a condition, and the inverse of `T` as `Tdg`.
  GateKind kind = GateKind::X;
  /// Of the angles that `kind` takes, already inverted too. `R` and `Rdg` have their phase, ±2π/2^k, first.
  std::array<double, 3> angles{};
  /// The k of `R` and `Rdg`.
  mpz_class order;
  /// The gate as the program wrote it, and whether it runs backwards. Neither adds to the meaning.
  GateKind written = GateKind::X;
  bool inverted = false;
  /// Outermost first.
  std::vector<QubitIndex> controls;
  std::vector<BitIndex> conditions;
  std::vector<QubitIndex> targets;
  std::vector<BitIndex> zeroConditions;
};

/// `MeasInto`. A `Meas` arrives as a new bit that is 0, this, and the qubit discarded.
struct MeasureOperation {
  QubitIndex qubit{};
  BitIndex bit{};
  std::span<const BitIndex> conditions;
  /// The bit was made for it, and the qubit ends next.
  bool replacesQubit = false;
  std::span<const BitIndex> zeroConditions;
};

/// A `gate` item or an entry's unknown circuit. Its outputs take over its inputs' numbers in order, for each
/// kind of wire; those left over begin or end here, with no call of their own. Its ancillas get no numbers.
struct OpaqueOperation {
  /// Where the item or the argument is declared.
  Span origin;
  /// The gates that it lists, before `inverted` and `controls`. Empty for an unknown circuit.
  std::map<GateName, mpz_class> contents;
  bool inverted = false;
  std::span<const QubitIndex> controls;
  std::span<const BitIndex> conditions;
  std::span<const PhysicalWire> inputs;
  std::span<const PhysicalWire> outputs;
  std::span<const BitIndex> zeroConditions;
};

/// Sees a run's circuit in program order. An argument is valid during its call only. A `DiagnosticError`
/// thrown from a call stops the run, and is given the place that the run has reached if it names none.
class CircuitObserver {
 public:
  CircuitObserver() = default;
  CircuitObserver(const CircuitObserver&) = delete;
  CircuitObserver& operator=(const CircuitObserver&) = delete;
  virtual ~CircuitObserver() = default;

  /// One input of the entry, left to right. If the entry returns a circuit, the inputs of that come when it
  /// returns; they too have numbers that no wire has had.
  virtual void input(PhysicalWire wire) = 0;
  virtual void beginWire(PhysicalWire wire, bool value) = 0;
  virtual void endWire(PhysicalWire wire, WireEnd end) = 0;
  virtual void gate(const GateOperation& gate) = 0;
  virtual void measure(const MeasureOperation& measurement) = 0;
  virtual void opaque(const OpaqueOperation& circuit) = 0;
  /// Ends the bit, and gives the answer that the run goes on with. `planned` is that of the run's inputs.
  virtual bool dynlift(BitIndex bit, bool planned) = 0;
  /// The same for a bit that lives on, whose value an OpenQASM program branches on or computes with.
  virtual bool readBit(BitIndex /*bit*/, bool planned) { return planned; }
  /// On at least one qubit, and on none twice.
  virtual void barrier(std::span<const QubitIndex> /*qubits*/) {}
  /// The last call of a run that finishes: its result's wires, left to right, but for any inside a function.
  virtual void result(std::span<const PhysicalWire> wires) = 0;
};

}  // namespace pqm
