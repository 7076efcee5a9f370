#pragma once

// What one pass over a program has declared.

#include <array>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "semantics/qasm/emission/values.hpp"
#include "semantics/qasm/emission/views.hpp"
#include "semantics/qasm/lowering/library.hpp"
#include "semantics/qasm/parsing/syntax.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::qasm {

struct Symbol {
  /// A value that nothing changes.
  struct Fixed {
    Value value;
  };
  struct Variable {
    Type type;
    Slot slot;
  };
  /// An `input`, or a `const` made from one. Every routine below it captures it.
  struct Shared {
    Type type;
    Signs signs;
    std::size_t index;
    /// That of its width, if `type` lacks it for not being constant.
    std::optional<std::size_t> widthIndex;
  };
  /// One of the global scope that is `Constant` is visible in routines.
  enum class Access : std::uint8_t { Writable, ReadOnly, Constant };

  Span name;
  std::variant<View, Fixed, Variable, Shared> meaning;
  Access access = Access::Writable;
  /// Of a global: its declaration, and how many came before it.
  const statement::Declaration* declaration = nullptr;
  std::size_t order = 0;
  /// It stands for a value such as `n - 2`, which only a subtraction can make negative.
  bool isDifference = false;

  bool isInput() const {
    return declaration != nullptr && declaration->role == statement::Declaration::Role::Input;
  }
};
using Scope = std::unordered_map<std::string_view, Symbol>;

/// A `gate`, `opaque`, `def` or `extern`.
struct Routine {
  /// A second form takes one wire more, first: for a `gate` a control, and for a `def` the bits that guard
  /// it.
  enum class Form : std::uint8_t { Plain, Extended };

  const statement::Routine* syntax = nullptr;
  std::size_t order = 0;
  /// How many `Shared` symbols it captures, before its classical arguments.
  std::size_t sharedCount = 0;
  /// Portable. Registers of either kind are `Bits`, and single wires `Bool`.
  std::vector<Type> parameters;
  Type result;
  core::Definition* definition = nullptr;
  /// By `Form`; null until it is needed.
  std::array<core::Function*, 2> functions{};
  /// `lift` of each of those.
  std::array<core::Function*, 2> lifted{};
  /// It has a global phase, which `controlled` would lose.
  bool hasPhase = false;
  /// Of an `opaque` gate.
  LibraryGate opaque;

  bool isGate() const { return syntax->kind == TokenKind::Gate || syntax->kind == TokenKind::Opaque; }
  bool returnsBits() const { return syntax->result && syntax->result->base == TokenKind::Bit; }
  /// Its result is an integer whose width only the call can tell.
  bool returnsWidth() const {
    return result.isInteger() && !result.width && syntax->result && syntax->result->width;
  }
};

struct Declarations {
  /// A register of the global scope.
  struct Wires {
    const Register* root;
    /// Null for a physical qubit.
    const statement::Declaration* declaration;
    std::size_t order = 0;
  };

  core::Arena& arena;
  Knowledge& knowledge;
  Version version;

  Scope globals;
  std::unordered_map<std::string_view, Routine> routines;
  /// Globals and routines so far.
  std::size_t count = 0;
  /// That count, when each global was first assigned to.
  std::map<const Symbol*, std::size_t> firstAssigned;
  std::deque<Register> registers;
  std::vector<Wires> declaredWires;
  std::map<std::uint32_t, const Register*> physicalQubits;
  std::vector<const statement::Declaration*> inputs;
  std::vector<core::Parameter> parameters;
  std::set<std::string> parameterNames;
  /// Extended forms that have been called, and not yet written.
  std::vector<Routine*> unwritten;

  bool includesLibrary = false;
  std::set<GateName> opaqueGates;
  std::vector<Diagnostic> warnings;
  /// The first place at which a cost may depend on a measurement's outcome.
  std::optional<Span> firstOutcome;
};

[[noreturn]] void failRedeclared(Span name, Span first);

}  // namespace pqm::qasm
