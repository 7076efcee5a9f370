#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "semantics/core/arena.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::qasm {

/// The bits of an imported file come from its caller and go back to it, and those of a program start at 0.
enum class ReadAs : std::uint8_t { Program, Import };

/// An OpenQASM program as core terms.
struct Translation {
  /// A register of the global scope, or a physical qubit.
  struct Wires {
    WireKind kind;
    bool isRegister;
  };

  std::unique_ptr<core::Arena> arena;
  /// It has a plan. Its value is a function of its parameters, if it has any, that gives the program as a
  /// circuit on a tuple of `wires`.
  core::Definition* main = nullptr;
  std::vector<Wires> wires;
  /// Why that circuit cannot be used.
  std::optional<Diagnostic> whyNoCircuit;
  /// Where it applies a global phase, which the circuit lacks and a control would make visible.
  std::optional<Span> globalPhase;
  /// The names under which it counts gates that are not predefined.
  std::set<GateName> opaqueGates;
  std::vector<Diagnostic> warnings;
};

/// Reads a file and those that it includes, which are added to `files`. It takes time and memory in
/// proportion to their text. Throws `DiagnosticError` at the first error.
Translation translate(const SourceFile& file, ReadAs readAs, std::deque<SourceFile>& files);

}  // namespace pqm::qasm
