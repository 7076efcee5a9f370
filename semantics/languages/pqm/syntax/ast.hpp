#pragma once

// The syntax that both `.pqm` and `.pq` are parsed into. It is owned by a `Tree`. Fields under "Set by" are
// filled in by the passes, which run in this order: resolver, type checker, linearity checker.

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <variant>
#include <vector>

#include "semantics/core/term.hpp"
#include "semantics/source/source_file.hpp"

namespace pqm::names {
struct Predefined;
}
namespace pqm::types {
struct Type;
}

namespace pqm::syntax {

struct Binding;
struct Def;
struct Expr;
struct Pattern;

struct Identifier {
  std::string_view text;
  Span span;
};

/// `.pq` keeps its index variables apart from its other names, and its constants cannot be shadowed.
enum class Namespace : std::uint8_t { Terms, Indices, Constants };

using Meaning = std::variant<std::monostate, Binding*, Def*, const names::Predefined*>;

/// A local variable.
struct Binding {
  Identifier name;
  Namespace space = Namespace::Terms;

  // Set by the resolver.
  /// What its name meant before.
  Meaning shadowed;
  /// A stated size or a `requires` mentions it.
  bool inContract = false;

  // Set by the type checker.
  types::Type* type = nullptr;
  /// It is an extra name in a `.pq` tuple pattern, so its name keeps the `shadowed` meaning.
  bool unmatched = false;

  // Set by the linearity checker.
  bool linear = false;
  /// It is a `.pq` list of wires that is never used, because its stated length is 0.
  bool droppedAsEmpty = false;
};

// clang-format off
enum class TypeKind : std::uint8_t {
  Qubit, Bit, Unit, Bool, Nat, Real,
  /// One part.
  List, Bang, Forall,
  /// Two parts. `.pq` tuples are flat, so `(A, B, C)` is `Product(A, Rest(B, C))`, unlike `(A, (B, C))`.
  Product, Rest, Sum, Function, Circ,
  /// A type variable, and a type that is still being inferred.
  Variable, Unknown,
};
// clang-format on

constexpr bool isPair(TypeKind kind) { return kind == TypeKind::Product || kind == TypeKind::Rest; }

/// A type as it is written, with its sizes.
struct TypeExpr {
  TypeKind kind = TypeKind::Unit;
  Span span;
  TypeExpr* first = nullptr;
  TypeExpr* second = nullptr;
  /// The stated length of a list.
  Expr* size = nullptr;
  /// Whether it, or any part of it, has a `size`.
  bool statesSizes = false;
  /// `.pq`: the variable of a `forall`, or the position `i` in `List[i<n]`.
  Binding* index = nullptr;
  /// `.pq`: the resource annotation, which only `-g` looks at.
  Expr* cost = nullptr;

  // Set by the resolver.
  /// The variable that `size` introduces, if it is a new name.
  Binding* bindsSize = nullptr;
  /// `size` mentions the position in a list around this one.
  bool sizeVaries = false;
};

namespace pattern {

struct Name {
  Binding* binding;
};
struct Wildcard {
  /// It stands for the parts that a short `.pq` tuple pattern leaves out.
  bool implied = false;
  /// Set by the linearity checker: in `.pq` it takes a list of wires, which must then be empty.
  bool needsEmpty = false;
};
/// `()` if it has no parts, and never of one.
struct Tuple {
  std::vector<Pattern*> parts;
};
struct List {
  std::vector<Pattern*> elements;
};
struct Peel {
  core::ListEnd end;
  Pattern* element;
  Pattern* rest;
};
struct Inject {
  core::Side side;
  Pattern* payload;
};
struct Annotated {
  Pattern* inner;
  TypeExpr* type;
};

}  // namespace pattern

struct Pattern {
  std::variant<pattern::Name, pattern::Wildcard, pattern::Tuple, pattern::List, pattern::Peel,
               pattern::Inject, pattern::Annotated>
      node;
  Span span;
  /// Set by the type checker.
  types::Type* type = nullptr;
  /// Set by the linearity checker: it binds a linear variable.
  bool linear = false;

  template <typename Node>
  Node* as() {
    return std::get_if<Node>(&node);
  }
  template <typename Node>
  const Node* as() const {
    return std::get_if<Node>(&node);
  }
};

namespace statement {

struct Let {
  Pattern* pattern;
  Expr* value;
};
/// The target is a name, a tuple of names, or an indexed name.
struct Assign {
  Expr* target;
  Expr* value;
};
struct Run {
  Expr* value;
  /// Set by the type checker: `value` is a call whose result is written back to its argument.
  bool inPlace = false;
};
struct For {
  Pattern* pattern;
  Expr* list;
  Expr* body;

  // Set by the linearity checker.
  /// The places, under any `zip`, `reverse` and `++`, that the list's wires come from; empty if it is made
  /// otherwise.
  std::vector<Expr*> sources;
  /// The body leaves the wires of the pattern available, so they return to the sources.
  bool putsBack = false;
  /// The outer variables that the body hands on with new values.
  std::vector<const Binding*> carried;
};
struct While {
  Expr* condition;
  Expr* body;

  // Set by the linearity checker.
  /// The outer variables that the body hands on with new values.
  std::vector<const Binding*> carried;
  /// Those that have a value only inside an iteration.
  std::vector<const Binding*> transient;
};
struct If {
  Expr* condition;
  Expr* then;
  /// May be null.
  Expr* otherwise;
  /// Set by the linearity checker: the outer variables that an arm hands on with new values.
  std::vector<const Binding*> assigned;
};

}  // namespace statement

struct Statement {
  std::variant<statement::Let, statement::Assign, statement::Run, statement::For, statement::While,
               statement::If>
      node;
  Span span;
};

// clang-format off
enum class Operator : std::uint8_t {
  Or, And, Not, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, Cons, Snoc, Concat, Range,
  Add, Subtract, Multiply, Divide, Remainder, Negate, Power, BitOr, BitAnd, ShiftLeft, ShiftRight,
};
// clang-format on

namespace expr {

struct Name {
  std::string_view text;
  Namespace space = Namespace::Terms;
  /// Set by the resolver.
  Meaning meaning;
  /// Set by the type checker: `.pqm` calls this `.pq` definition with no `force`.
  bool impliesForce = false;
};
struct Number {
  std::string_view digits;
  /// It has a point or an exponent.
  bool isReal = false;
};
struct Boolean {
  bool value;
};
/// `()` if it has no parts, and never of one.
struct Tuple {
  std::vector<Expr*> parts;
};
struct List {
  std::vector<Expr*> elements;
};
struct Comprehension {
  Expr* body;
  Pattern* pattern;
  Expr* list;
};
/// `root[i][j]` or `root[i][a..b]`, where a slice gives two indices. The root is a `Name`.
struct Index {
  Expr* root;
  std::vector<Expr*> indices;
  bool endsInSlice = false;

  /// How many of the indices pick an element, which is all but those of a slice.
  std::size_t elementSteps() const { return indices.size() - (endsInSlice ? 2 : 0); }
};
struct Lambda {
  Pattern* parameter;
  Expr* body;
  bool isForall = false;
};
struct Lift {
  Expr* body;
};
struct Force {
  Expr* operand;
};
struct Box {
  /// Null in `.pq`.
  TypeExpr* input;
  Expr* operand;
};
struct Inject {
  core::Side side;
  Expr* payload;
};
struct Call {
  /// `f x`, `apply(c, x)` and `f @i`. The type checker turns the first into the second for a circuit.
  enum class Kind : std::uint8_t { Function, Circuit, Index };
  Kind kind;
  Expr* function;
  Expr* argument;
};
struct Unary {
  Operator op;
  Expr* operand;
};
struct Binary {
  Operator op;
  Expr* left;
  Expr* right;
};
struct Conditional {
  Expr* condition;
  Expr* then;
  Expr* otherwise;
};
struct Arm {
  Pattern* pattern;
  Expr* body;
};
struct Case {
  Expr* scrutinee;
  std::vector<Arm> arms;
};
/// An outer variable that a block gives a new value.
struct Rebinding {
  const Binding* variable;
  /// Whether it has a value where the block starts.
  bool hasValue;
};
/// A block, or a chain of `let ... in`.
struct Block {
  std::vector<Statement> statements;
  /// May be null.
  Expr* result = nullptr;
  /// It belongs to a `for`, `while` or `if` statement, so its rebindings outlast it.
  bool handsOn = false;
  /// Set by the linearity checker: the outer variables that it rebinds and does not hand on.
  std::vector<Rebinding> rebindings;
};
/// A body with the `requires` and the type that are stated for it. Either may be null.
struct Contract {
  Expr* precondition;
  TypeExpr* result;
  Expr* body;
};
/// `.pq`'s `fold(step, start, list)`.
struct Fold {
  Expr* step;
  Expr* start;
  Expr* list;
};
struct Cost {
  Identifier name;
  Expr* amount;
};
/// The right-hand side of a `gate` item.
struct Opaque {
  TypeExpr* type;
  std::vector<Cost> costs;
  /// What each of `costs` names, once that is looked up.
  std::vector<core::term::StatedCost> stated;
};

}  // namespace expr

struct Expr {
  std::variant<expr::Name, expr::Number, expr::Boolean, expr::Tuple, expr::List, expr::Comprehension,
               expr::Index, expr::Lambda, expr::Lift, expr::Force, expr::Box, expr::Inject, expr::Call,
               expr::Unary, expr::Binary, expr::Conditional, expr::Case, expr::Block, expr::Contract,
               expr::Fold, expr::Opaque>
      node;
  Span span;
  /// Set by the type checker.
  types::Type* type = nullptr;

  template <typename Node>
  Node* as() {
    return std::get_if<Node>(&node);
  }
  template <typename Node>
  const Node* as() const {
    return std::get_if<Node>(&node);
  }
};

}  // namespace pqm::syntax
