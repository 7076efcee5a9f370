#pragma once

// Symbolic values. Each stands for exactly one concrete value, once its variables and unknowns are given
// theirs.

#include <memory>
#include <optional>
#include <stdexcept>
#include <variant>
#include <vector>

#include "analyzer/symbolic/values/effect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "semantics/core/term.hpp"

namespace pqm::symbolic {

struct ValueNode;

/// Immutable and shared. The default is `()`.
class Value {
 public:
  Value() = default;
  template <typename Kind>
  static Value of(Kind kind);

  template <typename Kind>
  const Kind* tryAs() const;
  template <typename Kind>
  const Kind& as() const;

  bool isUnit() const { return node_ == nullptr; }
  bool isSameNodeAs(const Value& other) const { return node_ == other.node_; }
  /// Of all its formulas.
  const algebra::Traits& traits() const;
  /// Its nodes, counted as a tree.
  std::size_t size() const;
  /// Whether some list in it has `rows`.
  bool hasRows() const;
  /// Whether it may hold a wire. Those of a circuit's interface do not count.
  bool hasWires() const;
  /// The same for values that are `identical`.
  std::size_t hash() const;

 private:
  explicit Value(ValueNode node);
  std::shared_ptr<const ValueNode> node_;
};

struct Wire {
  WireKind kind;
  /// Only while depths are followed, and only outside boxes.
  std::optional<Expr> depth;
  /// Likewise, while a circuit is traced.
  depth::Address address{};
};
/// An angle, which changes no cost. In a program that rounds reals, each is a `Number` that holds its code.
struct Real {};
struct Number {
  Expr value;
};
struct Truth {
  Cond value;
};
struct Pair {
  Value first;
  Value second;
};

/// A sum or a function: one of several forms, whose conditions partition the current path.
struct Variant {
  /// A side with its payload, or code with its captures.
  using Tag = std::variant<core::Side, const core::Function*>;
  struct Form {
    Tag tag;
    Cond when;
    std::vector<Value> parts;
  };
  std::vector<Form> forms;

  const Form* find(const Tag& tag) const;
};

struct List {
  Expr length;
  /// The element at `position`. Absent if the list is empty, or has `items`.
  std::optional<Value> element;
  Symbol position{};
  /// The elements one by one, for a list that was written out and whose elements differ.
  std::vector<Value> items;
  /// The lists that a comprehension joined into this one. A loop walks them in its place, and so knows how
  /// each element came about.
  std::optional<Value> rows;
};

/// How depths pass through a circuit.
struct Timing {
  enum class Kind : std::uint8_t {
    /// Every output is its serial depth past the deepest input.
    OneGate,
    /// As when `source`, the boxed term, is run on the inputs.
    AsWritten,
    /// As when that circuit is run backwards.
    Reversed,
    Hidden,
  };
  Kind kind = Kind::OneGate;
  Value source;
  /// The parts of its input that join each gate of the rest, innermost first.
  std::vector<WireKind> controls;
  /// Its `Branching` count was kept.
  bool countsBranching = true;
};

struct Circuit {
  Value input;
  Value output;
  Counts counts;
  /// The most wires alive at once, inputs included.
  Wires peak;
  Timing timing;

  /// Whether it takes one wire and gives one, and is known to have no other in between.
  bool isChain() const;
};

struct ValueNode {
  std::variant<Wire, Real, Number, Truth, Pair, Variant, List, Circuit> kind;
  algebra::Traits traits;
  std::size_t size = 1;
  std::size_t depth = 1;
  bool hasRows = false;
  bool hasWires = false;
};

template <typename Kind>
Value Value::of(Kind kind) {
  return Value(ValueNode{std::move(kind)});
}

template <typename Kind>
const Kind* Value::tryAs() const {
  return node_ != nullptr ? std::get_if<Kind>(&node_->kind) : nullptr;
}

template <typename Kind>
const Kind& Value::as() const {
  const Kind* kind = tryAs<Kind>();
  if (kind == nullptr) throw std::logic_error("a symbolic value is not of its type");
  return *kind;
}

inline Value number(Expr value) { return Value::of(Number{value}); }
inline Value pairOf(Value first, Value second) {
  return Value::of(Pair{std::move(first), std::move(second)});
}

/// The code of a closure that has one form.
inline const core::Function& functionOf(const Value& closure) {
  return *std::get<const core::Function*>(closure.as<Variant>().forms.front().tag);
}

/// Applies a change to every formula of a value that mentions one of `symbols`.
Value transformed(const Value& value, const algebra::Traits& symbols,
                  const std::function<Expr(Expr)>& change);
Value substituted(const Value& value, Symbol variable, Expr replacement);

/// Its symbols, without the names of unknown functions.
std::vector<Symbol> variablesOf(const Value& value);

/// Whether they are the same without the help of any facts.
bool identical(const Timing& left, const Timing& right);
bool identical(const Value& left, const Value& right);

}  // namespace pqm::symbolic
