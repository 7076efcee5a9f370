#pragma once

// Inferred types, and unification.

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "semantics/languages/pqm/syntax/ast.hpp"
#include "semantics/source/language.hpp"

namespace pqm::types {

using Kind = syntax::TypeKind;

/// What a type variable, or a type still being inferred, may stand for.
enum class Need : std::uint8_t {
  Anything,
  /// `Nat` or `Real`.
  Number,
  /// `Nat` or `Bool`.
  Comparable,
  /// What a circuit can take or give.
  Wires,
};

/// A type without its sizes. Parts are shared, so a small graph can stand for a vast tree.
struct Type {
  Kind kind = Kind::Unknown;
  Need need = Need::Anything;
  /// A `.pq` list that is written with length 0.
  bool statedEmpty = false;
  Type* first = nullptr;
  Type* second = nullptr;
  /// What an `Unknown` turned out to be.
  Type* solution = nullptr;
  /// Of a `Variable`. Few types have one, so the store keeps it.
  const std::string* name = nullptr;
};

/// The type itself, or what it turned out to be. Look at no type without this.
Type* resolved(Type* type);
inline Kind kindOf(Type* type) { return resolved(type)->kind; }
inline bool isCallable(Type* type) { return kindOf(type) == Kind::Function || kindOf(type) == Kind::Circ; }

enum class Unification : std::uint8_t { Done, Mismatch, Infinite, NotWires };

/// Makes and owns types. Each walk over one is bounded, and reports a `limit` error at the span it is given.
class TypeStore {
 public:
  Type* make(Kind kind, Type* first = nullptr, Type* second = nullptr);
  Type* unknown(Need need = Need::Anything);
  Type* variable(std::string name);
  Type* tuple(std::span<Type* const> parts, Language language);

  Unification unify(Type* left, Type* right, Span span);
  /// The type, if it is of this kind or can become so; else null.
  Type* asKind(Type* type, Kind kind);
  /// Whether the type is built from wires, which its open parts must then be too.
  bool requireWires(Type* type, Span span);

  /// A type that inference left open is no one's concern, and counts as a parameter type.
  bool isLinear(Type* type, Span span);
  /// Refuses a type that is too large to walk.
  void limitSize(Type* type, Span span);

  /// Turns the open parts of a definition's type into type variables.
  void generalise(Type* type, Span span);
  /// Each type variable, and what stands for it in one use.
  using Instance = std::vector<std::pair<Type*, Type*>>;
  /// A copy with new unknowns for its type variables, as a file in `language` sees it.
  Type* instantiate(Type* type, Language language, Span span, Instance& instance);

 private:
  template <typename Visit>
  void walk(Type* type, Span span, Visit visit);
  Type* keep(const Type& type);
  /// Counts one step of a walk that has met `parts` parts, and is `depth` deep.
  void charge(std::size_t parts, std::size_t depth, Span span);
  Unification solve(Type* open, Type* solution, Span span);
  Type* copy(Type* type, Language language, Span span, Instance& instance);

  std::deque<Type> types_;
  std::deque<std::string> names_;
  std::size_t made_ = 0;
  std::size_t work_ = 0;
};

}  // namespace pqm::types
