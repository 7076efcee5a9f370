#pragma once

// The core terms that every reader produces and the machine runs. They are well typed, carry no types, and
// are owned by an `Arena`.

#include <cstdint>
#include <variant>
#include <vector>

#include <gmpxx.h>

#include "semantics/circuit/gate.hpp"
#include "semantics/circuit/metric.hpp"
#include "semantics/core/batch.hpp"
#include "semantics/core/pattern.hpp"

namespace pqm::core {

struct Term;
struct Definition;

/// The variable that a slot stands for, as it is declared.
struct SlotName {
  Slot slot;
  Span name;
};

/// The code of a `\`, a `lift` or a definition. Each run of it has its own activation of slots.
struct Function {
  /// Null for a `lift` and a definition, which take no argument.
  const Pattern* parameter = nullptr;
  const Term* body = nullptr;
  std::uint32_t slotCount = 0;
  /// Where the closure's values go in the activation, in the order of its captures.
  std::vector<Slot> captured;
  /// A prototype of the argument that reads only captured slots, for a `Box` that states none. May be null.
  const Term* prototype = nullptr;
  /// Set on the function whose body is a definition's right-hand side: that of its last parameter, or the
  /// definition's own if it has none. These are the calls that the analyzer summarises, and every cycle of
  /// calls passes through one.
  const Definition* completes = nullptr;
  Span span;
  /// Of the slots that may hold wires. It only serves to explain a run.
  std::vector<SlotName> names;
};

// clang-format off
enum class Operation : std::uint8_t {
  // Three `Nat`s, then two, then one.
  PowerMod,
  Add, Subtract, Multiply, Divide, CeilDivide, Remainder, Power, Min, Max, Gcd,
  BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight,
  Popcount, FloorSqrt, Log2, CeilLog2,
  // Two `Nat`s to a `Bool`.
  TestBit, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,
  // `Bool`s.
  Not, Equivalent,
  // To a `Real`. `RealPowerNat` takes a `Real` and a `Nat`; `ToReal` takes a `Nat`.
  RealAdd, RealSubtract, RealMultiply, RealDivide, RealPower, RealPowerNat, RealNegate, ToReal,
  RealFloor, RealCeil, Sqrt, Sin, Cos, Asin, Acos, Atan, Exp, Lg, Ln,
  // A `Real` to a `Nat`.
  Floor, Ceil,
  // Sums.
  Left, Right,
  // Lists. Operands are in source order: Cons(x, xs), Snoc(xs, x), Range(a, b), Replicate(count, x), Split(k, xs),
  // Index(xs, i), Slice(xs, a, b), SteppedRange(a, b, step). `MakeList` takes any number.
  MakeList, Cons, Snoc, Concat, Flatten, Range, SteppedRange, Replicate, Split, Zip, Unzip, Reverse, Length, Index,
  Slice, Sum, Maximum,
  // Circuits and bits.
  Inverse, Controlled, Conditional, Dynlift,
  // For OpenQASM. Barrier(prototype) is a circuit with no gate that brings its wires to one depth.
  // ConditionalOn(circuit, bits, value) is `Conditional` for a whole prototype of bits, which must spell the value,
  // lowest bit first; without a value they only join the gates. ReadBit(bit) is `Dynlift` that leaves the wire alive.
  // External() is a `Nat` that an `extern` function gives.
  Barrier, ConditionalOn, ReadBit, External,
};
// clang-format on

/// The types of the values that an entry is given.
enum class DatumKind : std::uint8_t { Nat, Bool, Real };

/// One move from a value to a part of it, on the way to a list whose size is stated.
enum class PathStep : std::uint8_t { First, Second, EachElement, CircuitInput, CircuitOutput };

namespace term {

struct Variable {
  Slot slot;
  /// The slot is not read again before it is written, so the value may be moved out.
  bool lastUse = false;
};
/// The name of a definition, which stands for its body.
struct Global {
  const Definition* definition;
};
struct Unit {};
struct Bool {
  bool value;
};
struct Nat {
  mpz_class value;
};
struct Real {
  double value;
};
/// A predefined gate as a circuit, with as many operands as its `GateParameter` says. `U` may have a fourth
/// angle: a phase of the whole gate, which shows under a control.
struct Gate {
  GateKind kind;
  std::vector<const Term*> operands;
};
/// `\p. M` if the function has a parameter, else `lift M`.
struct Closure {
  const Function* function;
  std::vector<Variable> captures;
};
struct Call {
  const Term* function;
  const Term* argument;
};
struct Apply {
  const Term* circuit;
  const Term* argument;
};
struct Pair {
  const Term* first;
  const Term* second;
  /// Both parts are values of the calculus (variables, constants, closures, such pairs, and names of
  /// definitions whose bodies are), so building it takes no step.
  bool isValue = false;
};
struct Force {
  const Term* operand;
};
/// Boxes `operand` on fresh wires laid out like the value of `prototype`, which is evaluated first. Without
/// one, the boxed function's own `Function::prototype` says what it takes.
struct Box {
  const Term* prototype;
  const Term* operand;
};
/// A prototype's stand-in for a wire. A prototype is any value of wires, stand-ins, `()`, pairs and lists;
/// only its layout is looked at.
struct Placeholder {
  WireKind kind;
};
/// A datum inside an entry's list argument: it may be anything.
struct Arbitrary {
  DatumKind kind;
};
struct Primitive {
  Operation operation;
  std::vector<const Term*> operands;
};

struct Statement {
  enum class Kind : std::uint8_t {
    /// `let pattern = value`; a mismatch is a `size` fault.
    Let,
    /// The same binding, made by a reader for its own bookkeeping. It takes no step.
    Silent,
    /// `value;`, with no pattern.
    Run,
  };
  Kind kind;
  const Pattern* pattern;
  const Term* value;
};
/// A block or a chain of `let`s. It is flat, so that its length never becomes depth.
struct Sequence {
  std::vector<Statement> statements;
  const Term* result;
};
/// Also `&&` and `||`.
struct If {
  const Term* condition;
  const Term* then;
  const Term* otherwise;
  /// Every slot that an arm writes and that code after the `If` may read.
  std::vector<Slot> assigned;
};
struct Arm {
  const Pattern* pattern;
  const Term* body;
};
/// Arms write no slot that is read after the `Case`. If none matches, that is a `size` fault.
struct Case {
  const Term* scrutinee;
  std::vector<Arm> arms;
};
/// `for`, comprehensions and folds: runs `body` for each element, front to back.
struct Loop {
  const Pattern* pattern;
  const Term* list;
  const Term* body;
  /// Every slot that the body writes and that a later iteration, or code after the loop, may read.
  std::vector<Slot> carried;
  /// Whether the result is the list of the body's values, rather than `()`.
  bool collects = false;
  /// The collected list takes the place of the walked one, as after `for q in qs { H(q); }`.
  bool putsBack = false;
};

/// `root[i][j]` or `root[i][a..b]`.
struct Place {
  Slot root;
  /// One term for each index, then two for a slice. Never empty.
  std::vector<const Term*> indices;
  bool endsInSlice = false;
  /// Holds the part while it is out.
  Slot holder;
  Span span;
};
/// Evaluates all indices, moves each place to its holder, runs `body`, and moves the holders back. The body
/// does not touch the roots. Its value is `()`.
struct Borrow {
  std::vector<Place> places;
  const Term* body;
};

/// The length of the list at `path` in a variable. `EachElement` leads to the first, or to 0 if there is
/// none.
struct SizeOf {
  Slot subject;
  std::vector<PathStep> path;
};
/// A `size` fault unless every list at `path` in a variable has the length `expected`. Its value is `()`.
struct CheckSize {
  Slot subject;
  std::vector<PathStep> path;
  const Term* expected;
};
/// A fault unless the condition holds. Its value is `()`.
struct Require {
  /// The `requires` of a definition, or a rule of OpenQASM.
  enum class Rule : std::uint8_t {
    Stated,
    IndexFromEnd,
    EqualRegisters,
    FitsType,
    NotNegative,
    NonZeroStep,
    Returns
  };
  const Term* condition;
  /// Null unless the rule is `Stated`.
  const Definition* of;
  Rule rule = Rule::Stated;
};
/// Runs the rows in order. Its value is `()`.
struct Batch {
  const GateBatch* rows;
};

/// `ancillas` in a `gate` item's costs.
struct Ancillas {
  bool operator==(const Ancillas&) const = default;
};
using StatedCost = std::variant<GateName, Metric, Ancillas>;
/// A circuit known only by its costs. A `gate` item states gates by name (at least one, its own if need be),
/// and may state `Ancillas`, `Depth` and `TDepth`. An entry's unknown circuit states every standard metric
/// but `Steps`.
struct OpaqueCircuit {
  std::vector<StatedCost> costs;
  /// The prototypes of the input and of the output, then one `Nat` for each of `costs`.
  std::vector<const Term*> operands;
  /// It is one gate on all its wires, whatever the gate's name suggests.
  bool isOneGate = false;
};

}  // namespace term

struct Term {
  std::variant<term::Variable, term::Global, term::Unit, term::Bool, term::Nat, term::Real, term::Gate,
               term::Closure, term::Call, term::Apply, term::Pair, term::Force, term::Box, term::Placeholder,
               term::Arbitrary, term::Primitive, term::Sequence, term::If, term::Case, term::Loop,
               term::Borrow, term::SizeOf, term::CheckSize, term::Require, term::Batch, term::OpaqueCircuit>
      node;
  Span span;
};

}  // namespace pqm::core
