#pragma once

// The syntax of OpenQASM 2 and 3. A name or a literal is its span.

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "semantics/languages/qasm/parsing/lexer.hpp"

namespace pqm::qasm {

struct Expr {
  enum class Kind : std::uint8_t {
    /// A name or a literal, of the kind that `token` says. `durationof(...)` is a `Time`.
    Leaf,
    /// `token` is the operator.
    Unary,
    Binary,
    /// `token` is the type. The parts are the operand and, if it is stated, the width.
    Cast,
    /// The name, then the arguments.
    Call,
    /// What is indexed, then the subscripts in one pair of brackets.
    Index,
    /// The start, the step and the stop, any of which may be `Omitted`.
    Range,
    /// `{a, b}`: an index set, or an array.
    Set,
    /// The qubits, and then the name of a device's own measurement, if it is one.
    Measure,
    Omitted,
  };
  Kind kind = Kind::Omitted;
  TokenKind token = TokenKind::End;
  std::uint32_t height = 0;
  Span span;
  std::vector<Expr> parts;

  bool is(Kind wanted, TokenKind wantedToken) const { return kind == wanted && token == wantedToken; }
  bool isName() const { return is(Kind::Leaf, TokenKind::Name); }
  bool isArithmetic() const { return kind == Kind::Binary && qasm::isArithmetic(token); }
  /// `a`, for `a[i][j]`.
  const Expr& withoutSubscripts() const { return kind == Kind::Index ? parts[0].withoutSubscripts() : *this; }
};

inline constexpr std::size_t kMostDimensions = 7;

inline bool isRealType(TokenKind base) {
  return base == TokenKind::Float || base == TokenKind::Angle || base == TokenKind::Complex ||
         base == TokenKind::Duration || base == TokenKind::Stretch;
}

/// `qreg` and `creg` are read as `qubit` and `bit`.
struct TypeExpr {
  TokenKind base = TokenKind::Int;
  std::optional<Expr> width;
  /// Of an array. Where only their number is given, that is `rank`, and here is one that is `Omitted`.
  std::vector<Expr> dimensions;
  std::optional<Expr> rank;
  bool isMutable = false;
  Span span;
};

struct Statement;
using Body = std::vector<Statement>;

namespace statement {

struct Include {
  Span path;
};
struct Declaration {
  enum class Role : std::uint8_t { Variable, Constant, Input };
  Role role = Role::Variable;
  TypeExpr type;
  Span name;
  std::optional<Expr> value;
};
struct Alias {
  Span name;
  Expr value;
};
/// Also `measure q -> c`.
struct Assignment {
  Expr target;
  /// `Assign`, or the operator of a compound assignment.
  TokenKind operation;
  Expr value;
};
struct Evaluation {
  Expr value;
};
struct GateCall {
  struct Modifier {
    TokenKind kind;
    Span span;
    std::optional<Expr> argument;
  };
  std::vector<Modifier> modifiers;
  Span name;
  std::vector<Expr> angles;
  std::vector<Expr> operands;
  std::optional<Expr> duration;
};
/// `#pragma braket unitary`: one gate on all the qubits of its targets.
struct Unitary {
  /// How many its matrix is for.
  std::uint32_t qubits;
  std::vector<Expr> targets;
};
/// `reset`, `barrier`, `nop` and `delay`.
struct Instruction {
  TokenKind kind;
  std::vector<Expr> operands;
  std::optional<Expr> duration;
};
/// Also a `box`.
struct Block {
  Body body;
  std::optional<Expr> duration;
};
struct If {
  Expr condition;
  Body then;
  Body otherwise;
};
struct For {
  TypeExpr type;
  Span name;
  Expr values;
  Body body;
};
struct While {
  Expr condition;
  Body body;
};
struct Switch {
  struct Case {
    std::vector<Expr> labels;
    Body body;
  };
  Expr subject;
  std::vector<Case> cases;
  Body otherwise;
};
/// `break`, `continue`, `return` and `end`.
struct Jump {
  TokenKind kind;
  std::optional<Expr> value;
};
/// `gate`, `opaque`, `def` and `extern`. A gate's angles are `float` parameters, and come before its qubits.
struct Routine {
  struct Parameter {
    TypeExpr type;
    Span name;
  };
  TokenKind kind;
  Span name;
  std::vector<Parameter> parameters;
  std::optional<TypeExpr> result;
  Body body;
};

}  // namespace statement

struct Statement {
  std::variant<statement::Include, statement::Declaration, statement::Alias, statement::Assignment,
               statement::Evaluation, statement::GateCall, statement::Unitary, statement::Instruction,
               statement::Block, statement::If, statement::For, statement::While, statement::Switch,
               statement::Jump, statement::Routine>
      node;
  Span span;
};

}  // namespace pqm::qasm
