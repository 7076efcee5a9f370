#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "semantics/syntax/token_stream.hpp"
#include "semantics/syntax/tree.hpp"

namespace pqm::syntax {

/// How tightly a `.pqm` operator binds, loosest first.
enum class Precedence : std::uint8_t { Or, And, Not, Comparison, List, Range, Sum, Product, Negation, Power };

/// Reads `.pqm` text by recursive descent, and throws `DiagnosticError` at an error.
class Parser {
 public:
  Parser(const SourceFile& file, Tree& tree) : tokens_(file, Language::Pqm), tree_(tree) {}

  // A file is read an item at a time, so that an error in one does not hide those in the others.
  bool atEnd() const { return tokens_.isExhausted(); }
  void addItem(Items& items);
  /// Goes on, after an error, to where another item surely starts.
  void recover();

  // Each of these reads the whole text.
  BudgetLine wholeBudgetLine();
  Expr* wholeExpression();

 private:
  // parse_items.cpp
  Def* def();
  Def* gateItem();
  Import importItem();
  MetricItem metricItem();
  BudgetItem budgetItem();
  BudgetLine budgetLine();
  std::vector<Pattern*> parameters();
  void defineAs(Def& def, const std::vector<Pattern*>& parameters, Expr* rightHandSide);
  void expectEnd();

  // parse_types.cpp
  TypeExpr* type();
  TypeExpr* sumType();
  TypeExpr* productType();
  TypeExpr* prefixType();
  TypeExpr* atomicType();
  Pattern* pattern();
  Pattern* annotatedPattern();
  Pattern* prefixPattern();
  Pattern* tuplePattern(std::vector<Pattern*> parts, Span span);

  // parse_expressions.cpp
  Expr* expression(Precedence loosest = Precedence::Or);
  Expr* prefixExpression();
  Expr* openEnded();
  Expr* lambda();
  Expr* conditional(Span start, Expr* condition);
  Expr* caseExpression();
  Expr* application();
  Expr* head();
  Expr* operand();
  Expr* atom();
  Expr* place();
  Expr* parenthesised();
  Expr* list();
  Expr* apply();
  bool atAtom() const;
  bool atOpenEnded() const;

  // parse_statements.cpp
  Expr* block(bool handsOn);
  Expr* blockItem(std::vector<Statement>& statements);
  Statement letBinding();
  Expr* letChain(Statement first);
  Statement forStatement();
  Statement ifStatement(Span start, Expr* condition);
  Statement assignment(Span start, Expr* target);
  void endStatement();

  TokenStream tokens_;
  Tree& tree_;
  bool hasMetItem_ = false;
};

}  // namespace pqm::syntax
