#pragma once

// What one pass over a program has declared.

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

#include "semantics/languages/imperative/views.hpp"
#include "semantics/languages/qasm/classical/values.hpp"
#include "semantics/languages/qasm/lowering/knowledge.hpp"
#include "semantics/languages/qasm/lowering/library.hpp"
#include "semantics/languages/qasm/parsing/syntax.hpp"
#include "semantics/languages/qasm/reader.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::qasm {

/// A place in the global scope: how many of its names, of symbols and of routines, are declared before it.
enum class Order : std::size_t {};
inline constexpr Order kEndOfProgram{SIZE_MAX};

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
  /// Null for an alias, a parameter and the variable of a loop.
  const statement::Declaration* declaration = nullptr;
  /// Of a global.
  Order order{};
  /// It stands for a value such as `n - 2`, which only a subtraction can make negative.
  bool isDifference = false;

  /// Null for wires.
  const Type* type() const;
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
  Order order{};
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

/// The type in which an argument travels. The routine fits an integer to its width.
inline Type passedAs(const Type& type) { return type.isInteger() ? Type() : type; }

/// An array whose integers have a width that is not constant travels with its own, which the routine checks.
inline bool travelsWithWidth(const statement::Routine::Parameter& parameter, const Type& portable) {
  return portable.isIntegerArray() && parameter.type.width && !portable.width;
}

/// What the functions of a program share while they are lowered.
struct Declarations {
  /// A register of the global scope.
  struct Wires {
    const Register* root;
    /// Null for a physical qubit.
    const statement::Declaration* declaration;
    Order order{};
  };

  core::Arena& arena;
  Knowledge& knowledge;
  Version version;
  ReadAs readAs;

  Scope globals;
  std::unordered_map<std::string_view, Routine> routines;
  std::map<const Symbol*, Order> firstAssigned;
  std::deque<Register> registers;
  std::vector<Wires> declaredWires;
  std::map<std::uint32_t, const Register*> physicalQubits;
  std::vector<const statement::Declaration*> inputs;
  std::vector<core::Parameter> parameters;
  std::set<std::string> parameterNames;
  /// Extended forms that have been called, and not yet written.
  std::vector<Routine*> unwritten;

  bool includesLibrary = false;
  bool includesQuantinuum = false;
  std::set<GateName> opaqueGates;
  /// The gates that are given by a matrix, by their number of qubits.
  std::map<std::uint32_t, LibraryGate> unitaries;
  std::vector<Diagnostic> warnings;
  /// The first place at which a cost may depend on a measurement's outcome.
  std::optional<Span> firstOutcome;
  /// The first statement of `main` that applies one.
  std::optional<Span> globalPhase;

  /// In Quantinuum's dialect, a register of bits stands for an integer, whatever its width.
  bool readsBitsAsIntegers() const { return includesQuantinuum && version == Version::Two; }
  /// That of the next declaration.
  Order here() const { return Order{globals.size() + routines.size()}; }
  /// Sorted.
  std::vector<std::string> routineNames() const;
};

[[noreturn]] void failRedeclared(Span name, Span first);

}  // namespace pqm::qasm
