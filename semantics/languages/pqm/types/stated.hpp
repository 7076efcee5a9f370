#pragma once

#include <cstddef>
#include <string_view>

#include "semantics/languages/pqm/syntax/ast.hpp"

namespace pqm::types {

/// What the source says about one part of a type: its names and sizes, which inferred types do not carry.
/// Step through it side by side with the type. Where the source says nothing, it is empty.
class Stated {
 public:
  Stated() = default;
  /// About the type of an expression.
  explicit Stated(const syntax::Expr* value) : Stated(value, nullptr, 0, nullptr) {}

  /// About `Type::first` and `Type::second` of a type of the given kind.
  Stated first(syntax::TypeKind kind) const;
  Stated second(syntax::TypeKind kind) const;
  /// About the number that a `forall` takes.
  Stated index() const;

  /// The pattern that takes this part, without its annotations; null if there is none.
  const syntax::Pattern* pattern() const { return part_ == 0 ? pattern_ : nullptr; }
  /// May be null.
  const syntax::TypeExpr* type() const { return type_; }
  /// The stated length of a list; may be null.
  const syntax::Expr* size() const { return type_ != nullptr ? type_->size : nullptr; }
  /// The name that a pattern gives this part; may be empty.
  std::string_view name() const;
  /// The variable of a `forall`; may be empty.
  std::string_view indexName() const;

 private:
  Stated(const syntax::Expr* value, const syntax::Pattern* pattern, std::size_t part,
         const syntax::TypeExpr* type);

  const syntax::expr::Lambda* lambda() const;
  const syntax::pattern::Tuple* tuple() const;

  const syntax::Expr* value_ = nullptr;
  const syntax::Pattern* pattern_ = nullptr;
  /// In a tuple pattern, the first of the parts that are left.
  std::size_t part_ = 0;
  const syntax::TypeExpr* type_ = nullptr;
};

}  // namespace pqm::types
