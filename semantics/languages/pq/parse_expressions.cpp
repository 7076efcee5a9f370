#include <string>
#include <utility>

#include "semantics/languages/pq/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

Expr* Parser::forall(Binding* variable, Expr* body, Span span) {
  Pattern* parameter = tree_.pattern(pattern::Name{variable}, variable->name.span);
  return tree_.expr(expr::Lambda{.parameter = parameter, .body = body, .isForall = true}, span);
}

// expr ::= application (':' application)* ('@' index)* ('::' type)* ('!::' type)* ['$' expr]
Expr* Parser::expression() {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  Expr* result = leftChain(TokenKind::Colon, Operator::Snoc, &Parser::application);
  while (tokens_.accept(TokenKind::At)) {
    Expr* argument = index();
    result = tree_.expr(expr::Call{expr::Call::Kind::Index, result, argument}, tokens_.since(start));
  }
  // QuRA takes `!::` on trust. We check both, so they mean the same.
  while (tokens_.accept(TokenKind::Colons) || tokens_.accept(TokenKind::BangColons)) {
    TypeExpr* stated = type();
    result = tree_.expr(expr::Contract{nullptr, stated, result}, tokens_.since(start));
  }
  if (atOperand() || tokens_.at(TokenKind::Colon)) {
    tokens_.unexpected("the end of the expression",
                       "`@` and `::` bind more loosely than application: write `(force f @n) x`");
  }
  if (!tokens_.accept(TokenKind::Dollar)) return result;
  Expr* argument = expression();
  return tree_.expr(expr::Call{expr::Call::Kind::Function, result, argument}, tokens_.since(start));
}

// operand (symbol operand)*, grouped to the left
Expr* Parser::leftChain(TokenKind symbol, Operator op, Expr* (Parser::*parseOperand)()) {
  const Span start = tokens_.peek().span;
  Expr* left = (this->*parseOperand)();
  while (tokens_.accept(symbol)) {
    Expr* right = (this->*parseOperand)();
    left = tree_.expr(expr::Binary{op, left, right}, tokens_.since(start));
  }
  return left;
}

// application ::= [('lift' | 'force' | 'box') ['$']] operand operand*
Expr* Parser::application() {
  const Token first = tokens_.peek();
  const bool hasPrefix =
      tokens_.accept(TokenKind::Lift) || tokens_.accept(TokenKind::Force) || tokens_.accept(TokenKind::Box);
  Expr* result = hasPrefix && tokens_.accept(TokenKind::Dollar) ? expression() : operand();
  if (first.kind == TokenKind::Lift) result = tree_.expr(expr::Lift{result}, tokens_.since(first.span));
  if (first.kind == TokenKind::Force) result = tree_.expr(expr::Force{result}, tokens_.since(first.span));
  if (first.kind == TokenKind::Box)
    result = tree_.expr(expr::Box{nullptr, result}, tokens_.since(first.span));
  while (atOperand()) {
    Expr* argument = operand();
    result = tree_.expr(expr::Call{expr::Call::Kind::Function, result, argument}, tokens_.since(first.span));
  }
  return result;
}

bool Parser::atOperand() const {
  switch (tokens_.peek().kind) {
    case TokenKind::Name:
    case TokenKind::OpenParen:
    case TokenKind::OpenBracket:
    case TokenKind::Apply:
    case TokenKind::Fold:
    case TokenKind::Backslash:
    case TokenKind::Forall:
    case TokenKind::Let: return true;
    default: return false;
  }
}

Expr* Parser::operand() {
  const Token first = tokens_.peek();
  std::vector<Expr*> parts;
  switch (first.kind) {
    case TokenKind::Name:
      return isCapitalised(first.text()) ? constant()
                                         : tree_.expr(expr::Name{tokens_.take().text()}, first.span);
    case TokenKind::OpenParen:
      tokens_.commaSeparated(tokens_.take(), [&] { parts.push_back(expression()); });
      return tree_.bracketed(std::move(parts), tokens_.since(first.span));
    case TokenKind::OpenBracket:
      tokens_.commaSeparated(tokens_.take(), [&] { parts.push_back(expression()); });
      return tree_.expr(expr::List{std::move(parts)}, tokens_.since(first.span));
    case TokenKind::Apply:
      parts = operands(2);
      return tree_.expr(expr::Call{expr::Call::Kind::Circuit, parts[0], parts[1]}, tokens_.since(first.span));
    case TokenKind::Fold:
      parts = operands(3);
      return tree_.expr(expr::Fold{parts[0], parts[1], parts[2]}, tokens_.since(first.span));
    case TokenKind::Backslash:
    case TokenKind::Forall: return lambda();
    case TokenKind::Let: return letChain();
    case TokenKind::Natural:
      tokens_.unexpected("an expression", "a number is an index, and is passed with `@`");
    case TokenKind::Lift:
    case TokenKind::Force:
    case TokenKind::Box:
      tokens_.unexpected("an expression", "put brackets around this operand, or `$` before it");
    default: tokens_.unexpected("an expression");
  }
}

// keyword '(' expr, ... ')'
std::vector<Expr*> Parser::operands(std::size_t count) {
  const Token keyword = tokens_.take();
  std::vector<Expr*> parts;
  tokens_.commaSeparated(tokens_.expect(TokenKind::OpenParen), [&] { parts.push_back(expression()); });
  if (parts.size() != count) {
    fail(Code::Syntax, tokens_.since(keyword.span),
         ticked(keyword.text()) + " takes " + std::to_string(count) + " operands");
  }
  return parts;
}

// '\' pattern '::' type '.' expr | 'forall' name '.' expr
Expr* Parser::lambda() {
  const Token keyword = tokens_.take();
  if (keyword.kind == TokenKind::Forall) {
    Binding* variable = indexVariable();
    tokens_.expect(TokenKind::Dot);
    Expr* body = expression();
    return forall(variable, body, tokens_.since(keyword.span));
  }
  Pattern* parameter = pattern();
  tokens_.expect(TokenKind::Colons, "a function states its parameter's type: `\\q :: Qubit. ...`");
  parameter = tree_.pattern(pattern::Annotated{parameter, type()}, parameter->span);
  tokens_.expect(TokenKind::Dot);
  Expr* body = expression();
  return tree_.expr(expr::Lambda{parameter, body}, tokens_.since(keyword.span));
}

// ('let' pattern '=' expr 'in')+ expr
Expr* Parser::letChain() {
  const Span start = tokens_.peek().span;
  expr::Block block;
  while (tokens_.at(TokenKind::Let)) {
    const Span keyword = tokens_.take().span;
    Pattern* bound = pattern();
    tokens_.expect(TokenKind::Assign);
    Expr* value = expression();
    block.statements.push_back({statement::Let{bound, value}, tokens_.since(keyword)});
    tokens_.expect(TokenKind::In);
  }
  block.result = expression();
  return tree_.expr(std::move(block), tokens_.since(start));
}

}  // namespace pqm::pq
