#pragma once

// The predefined gates, and the names under which gates are counted.

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace pqm {

enum class WireKind : std::uint8_t { Qubit, Bit };

/// The name under which a gate is counted. Two names are equal when they are spelt alike, except that a
/// program's own `And` and `Unand` are not the predefined ones.
class GateName {
 public:
  /// Any spelling is a name: `T`, `Toffoli`, `CCPhase`, or that of a `gate` item.
  explicit GateName(std::string_view spelling);

  /// The predefined `And` or `Unand`.
  static GateName temporaryAnd(std::string_view spelling);

  std::string spelling() const;
  GateName inverse() const;
  GateName controlled() const;
  /// The name with every control taken off: `X` for `Toffoli`.
  GateName uncontrolled() const;
  std::uint32_t controlCount() const { return controls_; }

  /// Whether it is a counted predefined gate, or a controlled form of one.
  bool isPredefined() const;
  /// For a gate that a `gate` item lists: whether it is on two or more qubits. Only a predefined name says.
  std::optional<bool> isOnSeveralQubits() const;
  bool isT() const;
  bool isToffoli() const;
  bool isMeasurement() const;
  bool isRotation() const;
  /// Whether it is predefined and, in general, no Clifford gate.
  bool isNonClifford() const;
  /// Whether a circuit with this gate has no inverse and no controlled form.
  bool isIrreversible() const;

  auto operator<=>(const GateName&) const = default;

 private:
  /// The name is `base_` under `controls_` controls. Each spelling has just one such form.
  std::string base_;
  std::uint32_t controls_ = 0;
  bool isTemporaryAnd_ = false;
};

// clang-format off
enum class GateKind : std::uint8_t {
  Init0, Init1, CInit0, CInit1, Term0, Term1, Discard, CDiscard,
  H, X, Y, Z, S, Sdg, T, Tdg, SX, SXdg, Reset, R, Rdg, Rx, Ry, Rz, Phase, U,
  CNOT, CZ, Swap, CR, CRdg, CPhase, Toffoli, CCZ, CSwap, MCX, MCZ,
  Meas, MeasInto, IfX, IfZ,
    I, Rxx, Rzz,
  And, Unand,
  // OpenQASM's assignments of 0 and 1 to a bit.
  CSet0, CSet1,
};
// clang-format on

/// What a gate family takes before it is a circuit.
enum class GateParameter : std::uint8_t { None, Nat, Angle, ThreeAngles };

/// One side of a predefined gate.
enum class Bundle : std::uint8_t {
  Unit,
  Qubit,
  Bit,
  TwoQubits,
  ThreeQubits,
  QubitAndBit,
  BitAndQubit,
  /// `Qubit[k] * Qubit`, where k is the gate's parameter.
  RegisterAndQubit,
};

struct GateInfo {
  GateKind kind;
  std::string_view spelling;
  GateParameter parameter;
  Bundle input;
  Bundle output;
  /// Absent for the gates that only begin or end a wire, or set a bit.
  std::optional<GateName> countedAs;
  /// It measures, resets, discards or touches a bit.
  bool irreversible;
};

/// Every predefined gate, in the order of `GateKind`.
std::span<const GateInfo> predefinedGates();
inline const GateInfo& infoOf(GateKind kind) { return predefinedGates()[static_cast<std::size_t>(kind)]; }

}  // namespace pqm
