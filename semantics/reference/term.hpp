#pragma once

// The terms of the core calculus, as the reference semantics rewrite them.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <variant>

#include "semantics/reference/circuit.hpp"

namespace pqm::reference {

/// Of a term, and of a derivation. Both are walked by recursion.
inline constexpr std::size_t kDeepestTerm = 100'000;
[[noreturn]] void refuseDepth();

enum class VariableId : std::uint32_t {};

struct Variable {
  VariableId id{};
  /// For people only.
  std::string_view name;

  bool operator==(const Variable& other) const { return id == other.id; }
};

struct Unit;
struct Lambda;
struct App;
struct Tuple;
struct Let;
struct Lift;
struct Force;
struct Box;
struct Apply;
struct Boxed;

/// Immutable, and shared when copied. Making one draws on the thread's `Allowance`.
class Term {
 public:
  using Node = std::variant<Variable, Label, Unit, Lambda, App, Tuple, Let, Lift, Force, Box, Apply, Boxed>;

  explicit Term(Node node);

  const Node& node() const;
  /// Null if it has another form.
  template <typename Form>
  const Form* as() const;
  bool isValue() const;
  /// Sorted.
  std::span<const VariableId> freeVariables() const;
  std::size_t depth() const;

  bool operator==(const Term& other) const;

 private:
  struct Cell;
  const Cell& cell() const;

  concrete::Ref<const concrete::HeapNode> cell_;
};

/// `()`, the empty label tuple.
struct Unit {
  bool operator==(const Unit&) const = default;
};
/// `λx.M`
struct Lambda {
  Variable parameter;
  Term body;
  bool operator==(const Lambda&) const = default;
};
/// `M N`
struct App {
  Term function;
  Term argument;
  bool operator==(const App&) const = default;
};
/// `⟨M,N⟩`
struct Tuple {
  Term first;
  Term second;
  bool operator==(const Tuple&) const = default;
};
/// `let ⟨x,y⟩ = M in N`
struct Let {
  Variable first;
  Variable second;
  Term tuple;
  Term body;
  bool operator==(const Let&) const = default;
};
/// `lift M`
struct Lift {
  Term body;
  bool operator==(const Lift&) const = default;
};
/// `force M`
struct Force {
  Term operand;
  bool operator==(const Force&) const = default;
};
/// `box_T M`. T is given as a layout: a label tuple of which only the shape and the kinds matter.
struct Box {
  Term layout;
  Term operand;
  bool operator==(const Box&) const = default;
};
/// `apply(M,N)`
struct Apply {
  Term circuit;
  Term argument;
  bool operator==(const Apply&) const = default;
};
/// `(ℓs, C, ℓs')`
struct Boxed {
  Term inputs;
  Circuit circuit;
  Term outputs;
  bool operator==(const Boxed&) const = default;
};

template <typename Form>
const Form* Term::as() const {
  return std::get_if<Form>(&node());
}

/// `term[value/variable]`. No binder in the term may bind a free variable of the value.
Term substitute(const Term& term, const Term& value, const Variable& variable);

}  // namespace pqm::reference
