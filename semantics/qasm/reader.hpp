#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "semantics/core/arena.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::qasm {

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
  /// The names under which it counts gates that are not predefined.
  std::set<GateName> opaqueGates;
  std::vector<Diagnostic> warnings;
};

/// Reads a file and those that it includes, which are added to `files`. It takes time and memory in
/// proportion to their text. Throws `DiagnosticError` at the first error.
Translation translate(const SourceFile& file, std::deque<SourceFile>& files);

}  // namespace pqm::qasm
