#include <array>
#include <string>
#include <utility>

#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::syntax {
namespace {

constexpr auto kBaseTypes = std::to_array<std::pair<std::string_view, TypeKind>>({
    {"Qubit", TypeKind::Qubit},
    {"Bit", TypeKind::Bit},
    {"Unit", TypeKind::Unit},
    {"Bool", TypeKind::Bool},
    {"Nat", TypeKind::Nat},
    {"Real", TypeKind::Real},
});

[[noreturn]] void failUnknownType(const Identifier& name) {
  std::vector<std::string> known{"List", "Circ"};
  for (const auto& base : kBaseTypes) known.emplace_back(base.first);
  std::string help = suggestion(name.text, known);
  if (name.text == "Int" || name.text == "Integer") help = "whole numbers have type `Nat`";
  if (name.text == "Float" || name.text == "Double") help = "angles have type `Real`";
  if (help.empty()) {
    help =
        "the types are `Qubit`, `Bit`, `Unit`, `Bool`, `Nat`, `Real`, `List` and `Circ`; a type variable is "
        "in lower case";
  }
  fail(Code::Name, name.span, "unknown type " + ticked(name.text), help);
}

}  // namespace

// type ::= sum ['-o' type]
TypeExpr* Parser::type() {
  const Span start = tokens_.peek().span;
  TypeExpr* left = sumType();
  if (!tokens_.acceptLollipop()) return left;
  const NestingGuard guard = tokens_.nest();
  TypeExpr* right = type();
  return tree_.type(TypeKind::Function, tokens_.since(start), left, right);
}

// sum ::= product ['+' sum]
TypeExpr* Parser::sumType() {
  const Span start = tokens_.peek().span;
  TypeExpr* left = productType();
  if (!tokens_.accept(TokenKind::Plus)) return left;
  const NestingGuard guard = tokens_.nest();
  TypeExpr* right = sumType();
  return tree_.type(TypeKind::Sum, tokens_.since(start), left, right);
}

// product ::= prefix ['*' product]
TypeExpr* Parser::productType() {
  const Span start = tokens_.peek().span;
  TypeExpr* left = prefixType();
  if (!tokens_.accept(TokenKind::Star)) return left;
  const NestingGuard guard = tokens_.nest();
  TypeExpr* right = productType();
  return tree_.type(TypeKind::Product, tokens_.since(start), left, right);
}

// prefix ::= ('!' | 'List') prefix | atomic ('[' expr ']')*
TypeExpr* Parser::prefixType() {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  const bool isBang = tokens_.accept(TokenKind::Bang);
  if (isBang || tokens_.acceptWord("List")) {
    TypeExpr* inner = prefixType();
    return tree_.type(isBang ? TypeKind::Bang : TypeKind::List, tokens_.since(start), inner);
  }
  TypeExpr* result = atomicType();
  while (tokens_.at(TokenKind::OpenBracket)) {
    const Token open = tokens_.take();
    if (tokens_.at(TokenKind::CloseBracket))
      tokens_.unexpected("a size", "a list of any length is `List Qubit`");
    Expr* size = expression();
    tokens_.close(open);
    result = tree_.sizedList(result, size, tokens_.since(start));
  }
  return result;
}

TypeExpr* Parser::atomicType() {
  if (tokens_.at(TokenKind::OpenParen)) {
    const Token open = tokens_.take();
    if (tokens_.at(TokenKind::CloseParen)) tokens_.unexpected("a type", "the type of `()` is `Unit`");
    TypeExpr* inner = type();
    if (tokens_.at(TokenKind::Comma))
      tokens_.unexpected("`)`", "the type of a pair is written `Qubit * Qubit`");
    tokens_.close(open);
    return inner;
  }
  if (tokens_.at(TokenKind::OpenBracket) || tokens_.at(TokenKind::Less)) {
    tokens_.unexpected("a type", "a list type is written `List Qubit`, or `Qubit[n]` with its length");
  }
  const Identifier name = tokens_.expectName("a type");
  for (const auto& [spelling, kind] : kBaseTypes) {
    if (name.text == spelling) return tree_.type(kind, name.span);
  }
  if (name.text == "Circ") {
    constexpr std::string_view kForm =
        "a circuit's type names its input and its output: `Circ(Qubit, Qubit)`";
    const Token open = tokens_.expect(TokenKind::OpenParen, kForm);
    TypeExpr* input = type();
    tokens_.expect(TokenKind::Comma, kForm);
    TypeExpr* output = type();
    tokens_.accept(TokenKind::Comma);
    tokens_.close(open);
    return tree_.type(TypeKind::Circ, tokens_.since(name.span), input, output);
  }
  if (isCapitalised(name.text)) failUnknownType(name);
  return tree_.type(TypeKind::Variable, name.span);
}

}  // namespace pqm::syntax
