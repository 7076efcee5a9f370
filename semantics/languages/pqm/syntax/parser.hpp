#pragma once

#include <vector>

#include "semantics/languages/pqm/syntax/precedence.hpp"
#include "semantics/languages/pqm/syntax/token_stream.hpp"
#include "semantics/languages/pqm/syntax/tree.hpp"

namespace pqm::syntax {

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

  // parse_patterns.cpp
  Pattern* pattern();
  Pattern* annotatedPattern();
  Pattern* prefixPattern();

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
  Expr* clauses(Expr* element, Span start);
  Expr* apply();
  bool atAtom() const;
  bool atOpenEnded() const;

  // parse_statements.cpp
  Expr* block();
  Expr* statementBlock();
  Expr* blockItem(std::vector<Statement>& statements);
  Statement letBinding();
  Expr* letChain(Statement first);
  Statement forStatement();
  bool atWhileStatement() const;
  Statement whileStatement();
  Statement ifStatement(Span start, Expr* condition);
  Statement assignment(Span start, Expr* target);
  void endStatement();

  TokenStream tokens_;
  Tree& tree_;
  /// Some item has begun, so the text is likely `.pqm`.
  bool hasMetItem_ = false;
};

}  // namespace pqm::syntax
