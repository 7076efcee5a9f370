#pragma once

#include <deque>
#include <string_view>
#include <utility>
#include <vector>

#include "semantics/languages/pqm/syntax/items.hpp"

namespace pqm::syntax {

/// The function that joins the lists of a comprehension's clauses. No `.pqm` name is spelt like this.
inline constexpr std::string_view kFlattenName = "joined lists";

/// Owns syntax. Nodes never move, and freeing them takes no recursion.
class Tree {
 public:
  template <typename Node>
  Expr* expr(Node node, Span span) {
    return &exprs_.emplace_back(Expr{std::move(node), span});
  }
  template <typename Node>
  Pattern* pattern(Node node, Span span) {
    return &patterns_.emplace_back(Pattern{std::move(node), span});
  }
  /// Brackets around one part make no tuple.
  Expr* bracketed(std::vector<Expr*> parts, Span span) {
    return parts.size() == 1 ? parts.front() : expr(expr::Tuple{std::move(parts)}, span);
  }
  Pattern* bracketed(std::vector<Pattern*> parts, Span span) {
    return parts.size() == 1 ? parts.front() : pattern(pattern::Tuple{std::move(parts)}, span);
  }
  Pattern* nameOrWildcard(Identifier name) {
    if (name.text == "_") return pattern(pattern::Wildcard{}, name.span);
    return pattern(pattern::Name{binding(name)}, name.span);
  }
  /// No variable or definition can shadow the function.
  Expr* predefinedCall(std::string_view name, Expr* argument, Span span) {
    Expr* function = expr(expr::Name{name, Namespace::Constants}, span);
    return expr(expr::Call{expr::Call::Kind::Function, function, argument}, span);
  }

  TypeExpr* type(TypeKind kind, Span span, TypeExpr* first = nullptr, TypeExpr* second = nullptr) {
    const bool statesSizes =
        (first != nullptr && first->statesSizes) || (second != nullptr && second->statesSizes);
    return &types_.emplace_back(
        TypeExpr{.kind = kind, .span = span, .first = first, .second = second, .statesSizes = statesSizes});
  }
  TypeExpr* sizedList(TypeExpr* element, Expr* size, Span span) {
    return &types_.emplace_back(
        TypeExpr{.kind = TypeKind::List, .span = span, .first = element, .size = size, .statesSizes = true});
  }
  Binding* binding(Identifier name, Namespace space = Namespace::Terms) {
    return &bindings_.emplace_back(Binding{.name = name, .space = space});
  }
  Def* def(Identifier name, Language language) {
    return &defs_.emplace_back(Def{.name = name, .language = language});
  }

 private:
  std::deque<Expr> exprs_;
  std::deque<Pattern> patterns_;
  std::deque<TypeExpr> types_;
  std::deque<Binding> bindings_;
  std::deque<Def> defs_;
};

}  // namespace pqm::syntax
