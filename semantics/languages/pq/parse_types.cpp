#include "semantics/languages/pq/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

// type ::= 'forall' annotation name '.' type | prefix ['-o' annotation type]
TypeExpr* Parser::type() {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  if (tokens_.accept(TokenKind::Forall)) {
    Expr* cost = annotation();
    Binding* variable = indexVariable();
    tokens_.expect(TokenKind::Dot);
    TypeExpr* body = type();
    TypeExpr* result = tree_.type(TypeKind::Forall, tokens_.since(start), body);
    result->index = variable;
    result->cost = cost;
    return result;
  }
  TypeExpr* from = prefixType();
  if (!tokens_.acceptLollipop()) return from;
  Expr* cost = annotation();
  TypeExpr* to = type();
  TypeExpr* result = tree_.type(TypeKind::Function, tokens_.since(start), from, to);
  result->cost = cost;
  return result;
}

// prefix ::= '!' annotation prefix | list | atomic
TypeExpr* Parser::prefixType() {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  if (tokens_.at(TokenKind::Forall)) return type();
  if (tokens_.atWord("List")) return listType();
  if (!tokens_.accept(TokenKind::Bang)) return tokens_.at(TokenKind::OpenParen) ? tupleType() : atomicType();
  Expr* cost = annotation();
  TypeExpr* inner = prefixType();
  TypeExpr* result = tree_.type(TypeKind::Bang, tokens_.since(start), inner);
  result->cost = cost;
  return result;
}

// 'List' '[' name '<' index ']' prefix
TypeExpr* Parser::listType() {
  constexpr std::string_view kForm = "a list states its length, as in `List[_<n] Qubit`";
  const Span start = tokens_.take().span;
  const Token open = tokens_.expect(TokenKind::OpenBracket, kForm);
  if (tokens_.peek(1).kind != TokenKind::Less) tokens_.unexpected("a position and a length", kForm);
  Binding* position = indexVariable();
  tokens_.take();
  Expr* length = index();
  tokens_.close(open);
  TypeExpr* element = prefixType();
  TypeExpr* list = tree_.sizedList(element, length, tokens_.since(start));
  list->index = position;
  return list;
}

// '(' [type, ...] ')'
TypeExpr* Parser::tupleType() {
  const Token open = tokens_.take();
  std::vector<TypeExpr*> parts;
  tokens_.commaSeparated(open, [&] { parts.push_back(type()); });
  const Span span = tokens_.since(open.span);
  if (parts.empty()) return tree_.type(TypeKind::Unit, span);
  TypeExpr* rest = parts.back();
  for (std::size_t i = parts.size() - 1; i-- > 0;)
    rest = tree_.type(i == 0 ? TypeKind::Product : TypeKind::Rest, span, parts[i], rest);
  return rest;
}

// ('Qubit' | 'Bit') ['{' index '}'] | 'Circ' annotation '(' type ',' type ')'
TypeExpr* Parser::atomicType() {
  const Identifier name = tokens_.expectName("a type");
  if (name.text == "Qubit" || name.text == "Bit") {
    // A wire's depth is inferred, so the stated one is read and dropped.
    if (tokens_.at(TokenKind::OpenBrace)) {
      const Token open = tokens_.take();
      index();
      tokens_.close(open);
    }
    return tree_.type(name.text == "Qubit" ? TypeKind::Qubit : TypeKind::Bit, name.span);
  }
  if (name.text != "Circ") {
    fail(Code::Name, name.span, "unknown type " + ticked(name.text),
         suggestion(name.text, {"Qubit", "Bit", "List", "Circ"}));
  }
  Expr* cost = annotation();
  const Token open = tokens_.expect(TokenKind::OpenParen);
  TypeExpr* input = type();
  tokens_.expect(TokenKind::Comma);
  TypeExpr* output = type();
  tokens_.close(open);
  TypeExpr* circuit = tree_.type(TypeKind::Circ, tokens_.since(name.span), input, output);
  circuit->cost = cost;
  return circuit;
}

// ['[' index [',' index] ']']. The second index is the size of a closure, which is no claim about a run.
Expr* Parser::annotation() {
  if (!tokens_.at(TokenKind::OpenBracket)) return nullptr;
  const Token open = tokens_.take();
  Expr* cost = index();
  if (tokens_.accept(TokenKind::Comma)) index();
  tokens_.close(open);
  return cost;
}

}  // namespace pqm::pq
