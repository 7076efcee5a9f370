#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "semantics/languages/pqm/syntax/token_stream.hpp"
#include "semantics/languages/pqm/syntax/tree.hpp"

namespace pqm::pq {

/// Reads QuRA's language into the syntax that `.pqm` uses, and throws `DiagnosticError` at an error.
class Parser {
 public:
  Parser(const SourceFile& file, syntax::Tree& tree) : tokens_(file, Language::Pq), tree_(tree) {}

  bool atEnd() const { return tokens_.isExhausted(); }
  void addItem(syntax::Items& items) { items.defs.push_back(definition()); }
  /// Goes on, after an error, to where another definition surely starts.
  void recover();

 private:
  // parse_definitions.cpp
  syntax::Def* definition();
  syntax::Identifier definedName();
  syntax::Expr* takeArguments(const syntax::Identifier& name, syntax::TypeExpr* type);
  syntax::Expr* stateType(syntax::Expr* body, syntax::TypeExpr* type);

  // parse_types.cpp
  syntax::TypeExpr* type();
  syntax::TypeExpr* prefixType();
  syntax::TypeExpr* listType();
  syntax::TypeExpr* tupleType();
  syntax::TypeExpr* atomicType();
  syntax::Expr* annotation();

  // parse_indices.cpp
  syntax::Expr* index();
  syntax::Expr* indexDifference();
  syntax::Expr* indexProduct();
  syntax::Expr* indexAtom();
  syntax::Expr* boundedIndex(std::string_view function);
  syntax::Binding* indexVariable();

  // parse_expressions.cpp
  syntax::Expr* expression();
  syntax::Expr* leftChain(syntax::TokenKind symbol, syntax::Operator op,
                          syntax::Expr* (Parser::*parseOperand)());
  syntax::Expr* application();
  syntax::Expr* operand();
  syntax::Expr* letChain();
  syntax::Expr* lambda();
  syntax::Expr* forall(syntax::Binding* variable, syntax::Expr* body, Span span);
  std::vector<syntax::Expr*> operands(std::size_t count);
  bool atOperand() const;

  // parse_constants.cpp
  syntax::Expr* constant();

  // parse_patterns.cpp
  syntax::Pattern* pattern();
  syntax::Pattern* atomicPattern();

  syntax::TokenStream tokens_;
  syntax::Tree& tree_;
};

}  // namespace pqm::pq
