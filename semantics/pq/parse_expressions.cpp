// Expressions and patterns.

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "semantics/names/predefined.hpp"
#include "semantics/pq/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

namespace {

struct Constant {
  std::string_view spelling;
  std::string_view predefined;
  /// The `@` arguments that give the depths of its wires. They follow its own parameter, if it has one.
  int depths;
};

// clang-format off
constexpr auto kConstants = std::to_array<Constant>({
    {"QInit0", "Init0", 0}, {"QInit1", "Init1", 0}, {"QDiscard", "Discard", 1}, {"Meas", "Meas", 1},
    {"CInit0", "CInit0", 0}, {"CInit1", "CInit1", 0}, {"CDiscard", "CDiscard", 1},
    {"Hadamard", "H", 1}, {"PauliX", "X", 1}, {"PauliY", "Y", 1}, {"PauliZ", "Z", 1}, {"T", "T", 1},
    {"CNot", "CNOT", 2}, {"CZ", "CZ", 2}, {"CCNot", "IfX", 2}, {"CCZ", "IfZ", 2}, {"Toffoli", "Toffoli", 3},
    {"MakeRGate", "R", 1}, {"MakeRinvGate", "Rdg", 1}, {"MakeCRGate", "CR", 2}, {"MakeCRinvGate", "CRdg", 2},
    {"MakeMCNot", "MCX", 2}, {"MakeUnitList", names::kUnitListName, 0},
});
// clang-format on

const Constant& constantNamed(const Token& name) {
  const auto* found = std::find_if(kConstants.begin(), kConstants.end(), [&](const Constant& constant) {
    return constant.spelling == name.text();
  });
  if (found != kConstants.end()) return *found;
  std::vector<std::string> known;
  for (const Constant& constant : kConstants) {
    if (constant.predefined == name.text()) {
      fail(Code::Name, name.span, "unknown constant " + ticked(name.text()),
           "QuRA calls it " + ticked(constant.spelling));
    }
    known.emplace_back(constant.spelling);
  }
  fail(Code::Name, name.span, "unknown constant " + ticked(name.text()), suggestion(name.text(), known));
}

}  // namespace

Expr* Parser::forall(Binding* variable, Expr* body, Span span) {
  return tree_.expr(expr::Lambda{tree_.pattern(pattern::Name{variable}, variable->name.span), body, true},
                    span);
}

Expr* Parser::callPredefined(std::string_view name, Expr* argument, Span span) {
  Expr* function = tree_.expr(expr::Name{name, Namespace::Constants}, span);
  return tree_.expr(expr::Call{expr::Call::Kind::Function, function, argument}, span);
}

// expr ::= snoc ('@' index)* ('::' type)* ('!::' type)* ['$' expr]
Expr* Parser::expression() {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  Expr* result = snocChain();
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

// snoc ::= application (':' application)*
Expr* Parser::snocChain() {
  const Span start = tokens_.peek().span;
  Expr* list = application();
  while (tokens_.accept(TokenKind::Colon)) {
    Expr* element = application();
    list = tree_.expr(expr::Binary{Operator::Snoc, list, element}, tokens_.since(start));
  }
  return list;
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
      return parts.size() == 1 ? parts.front()
                               : tree_.expr(expr::Tuple{std::move(parts)}, tokens_.since(first.span));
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

// `MakeCRGate` is `forall k. forall _. forall _. CR(k)`.
Expr* Parser::constant() {
  const Token name = tokens_.take();
  const Span span = name.span;
  const Constant& constant = constantNamed(name);
  constexpr std::string_view kOwnParameter = "k";
  const bool hasParameter = names::predefinedNamed(constant.predefined)->arity > 0;
  Expr* result = hasParameter
                     ? callPredefined(constant.predefined,
                                      tree_.expr(expr::Name{kOwnParameter, Namespace::Indices}, span), span)
                     : tree_.expr(expr::Name{constant.predefined, Namespace::Constants}, span);
  for (int i = 0; i < constant.depths; ++i) {
    result = tree_.expr(expr::Lambda{tree_.pattern(pattern::Wildcard{}, span), result, true}, span);
  }
  return hasParameter ? forall(tree_.binding({kOwnParameter, span}, Namespace::Indices), result, span)
                      : result;
}

// pattern ::= atomic (':' atomic)*
Pattern* Parser::pattern() {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  Pattern* rest = atomicPattern();
  while (tokens_.accept(TokenKind::Colon)) {
    Pattern* element = atomicPattern();
    rest = tree_.pattern(pattern::Peel{core::ListEnd::Back, element, rest}, tokens_.since(start));
  }
  return rest;
}

// name | '_' | '(' pattern, ... ')'
Pattern* Parser::atomicPattern() {
  if (tokens_.at(TokenKind::OpenParen)) {
    const Token open = tokens_.take();
    if (tokens_.at(TokenKind::CloseParen)) tokens_.unexpected("a pattern", "match `()` with `_`");
    std::vector<Pattern*> parts;
    tokens_.commaSeparated(open, [&] { parts.push_back(pattern()); });
    return parts.size() == 1 ? parts.front()
                             : tree_.pattern(pattern::Tuple{std::move(parts)}, tokens_.since(open.span));
  }
  if (tokens_.at(TokenKind::Name) && isCapitalised(tokens_.peek().text())) {
    tokens_.unexpected("a pattern", "the name of a variable starts in lower case");
  }
  const Identifier name = tokens_.expectName("a pattern");
  if (name.text == "_") return tree_.pattern(pattern::Wildcard{}, name.span);
  return tree_.pattern(pattern::Name{tree_.binding(name)}, name.span);
}

}  // namespace pqm::pq
