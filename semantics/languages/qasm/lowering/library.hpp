#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "semantics/circuit/gate.hpp"

namespace pqm::qasm {

/// A gate that counts as one: built in, from a library or a vendor, or declared `opaque`.
struct LibraryGate {
  enum class Form : std::uint8_t {
    /// `kind`, with the angles that it takes.
    Plain,
    /// `U`, with π/2 for its first angle.
    HalfTurn,
    /// `gphase`: no gate, until a control makes it a `Phase`.
    GlobalPhase,
    /// Known by the name `countedAs` alone.
    Opaque,
  };
  std::string_view name;
  std::uint32_t angles = 0;
  std::uint32_t qubits = 0;
  GateKind kind = GateKind::I;
  /// How many of its qubits are controls that `kind` lacks.
  std::uint32_t controls = 0;
  Form form = Form::Plain;
  std::string_view countedAs;
  /// Of an `Opaque` gate, which keeps no angle.
  bool isLastAngleOptional = false;
};

inline constexpr LibraryGate kMeasure{"measure", 0, 2, GateKind::MeasInto};
inline constexpr LibraryGate kReset{"reset", 0, 1, GateKind::Reset};

inline constexpr std::string_view kQuantinuumLibrary = "hqslib1.inc";

/// Those of `qelib1.inc` and `stdgates.inc`.
std::span<const LibraryGate> libraryGates();
/// Null if there is none.
const LibraryGate* libraryGateNamed(std::string_view name);
bool isLibraryFile(std::string_view name);
/// Whether a program has the gate without an `include`.
bool isBuiltIn(const LibraryGate& gate);

}  // namespace pqm::qasm
