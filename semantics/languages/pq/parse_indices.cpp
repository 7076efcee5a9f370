// Index expressions: the numbers in QuRA's types, and after `@`.

#include "semantics/languages/pq/parser.hpp"

namespace pqm::pq {

using namespace syntax;

// index ::= difference ('+' difference)*
Expr* Parser::index() {
  const NestingGuard guard = tokens_.nest();
  return leftChain(TokenKind::Plus, Operator::Add, &Parser::indexDifference);
}

// difference ::= product ('-' product)*
Expr* Parser::indexDifference() {
  return leftChain(TokenKind::Minus, Operator::Subtract, &Parser::indexProduct);
}

// product ::= atom ('*' atom)*
Expr* Parser::indexProduct() { return leftChain(TokenKind::Star, Operator::Multiply, &Parser::indexAtom); }

// atom ::= number | name | '(' index ')' | 'max' '(' index ',' index ')'
//        | ('max' | 'sum') '[' name '<' index ']' index
Expr* Parser::indexAtom() {
  const Token first = tokens_.peek();
  if (tokens_.accept(TokenKind::Natural)) return tree_.expr(expr::Number{first.text()}, first.span);
  if (tokens_.accept(TokenKind::OpenParen)) {
    Expr* inner = index();
    tokens_.close(first);
    return inner;
  }
  const Identifier name = tokens_.expectName("an index expression");
  if (name.text == "sum") return boundedIndex("sum");
  if (name.text != "max") return tree_.expr(expr::Name{name.text, Namespace::Indices}, name.span);
  if (!tokens_.at(TokenKind::OpenParen)) return boundedIndex("maximum");
  const Token open = tokens_.take();
  Expr* left = index();
  tokens_.expect(TokenKind::Comma);
  Expr* right = index();
  tokens_.close(open);
  return tree_.predefinedCall("max", tree_.expr(expr::Tuple{{left, right}}, tokens_.since(open.span)),
                              tokens_.since(name.span));
}

// `sum[i<n] e` is `sum([e for i in 0..n])`.
Expr* Parser::boundedIndex(std::string_view function) {
  const Span start = tokens_.previous().span;
  const Token open = tokens_.expect(TokenKind::OpenBracket);
  Binding* variable = indexVariable();
  tokens_.expect(TokenKind::Less);
  Expr* bound = index();
  tokens_.close(open);
  Expr* body = index();
  const Span span = tokens_.since(start);
  Expr* range = tree_.expr(expr::Binary{Operator::Range, tree_.expr(expr::Number{"0"}, bound->span), bound},
                           bound->span);
  Pattern* each = tree_.pattern(pattern::Name{variable}, variable->name.span);
  return tree_.predefinedCall(function, tree_.expr(expr::Comprehension{body, each, range}, span), span);
}

Binding* Parser::indexVariable() {
  return tree_.binding(tokens_.expectName("an index variable"), Namespace::Indices);
}

}  // namespace pqm::pq
