#include <algorithm>
#include <utility>

#include "semantics/languages/qasm/parsing/parser.hpp"

namespace pqm::qasm {

using K = TokenKind;
using Kind = Expr::Kind;

namespace {

/// Of a binary operator that groups to the left; 0 for any other token.
int tightnessOf(TokenKind kind) {
  switch (kind) {
    case K::Concat: return 1;
    case K::Or: return 2;
    case K::And: return 3;
    case K::BitOr: return 4;
    case K::BitXor: return 5;
    case K::BitAnd: return 6;
    case K::Equal:
    case K::NotEqual: return 7;
    case K::Less:
    case K::LessOrEqual:
    case K::Greater:
    case K::GreaterOrEqual:
    case K::In: return 8;
    case K::ShiftLeft:
    case K::ShiftRight: return 9;
    case K::Plus:
    case K::Minus: return 10;
    case K::Times:
    case K::Divide:
    case K::Remainder: return 11;
    default: return 0;
  }
}

Expr leafOf(TokenKind token, Span span) { return {.kind = Kind::Leaf, .token = token, .span = span}; }

template <typename... Parts>
std::vector<Expr> listOf(Parts... parts) {
  std::vector<Expr> list;
  list.reserve(2);
  (list.push_back(std::move(parts)), ...);
  return list;
}

}  // namespace

/// A type starts a cast if `(` follows it, and a declaration if a name does.
bool Parser::atCast() const {
  if (token_.kind < K::Bit || token_.kind > K::Angle) return false;
  Lexer ahead = lexer_;
  for (int open = 0;;) {
    const TokenKind kind = ahead.next().kind;
    if (kind == K::OpenBracket) {
      ++open;
    } else if (open == 0 || kind == K::End) {
      return kind == K::OpenParen;
    } else if (kind == K::CloseBracket) {
      --open;
    }
  }
}

bool Parser::atExpression() const {
  return token_.kind <= K::PhysicalQubit || at(K::True) || at(K::False) || at(K::DurationOf) ||
         at(K::OpenParen) || at(K::Minus) || at(K::Not) || at(K::BitNot) || atCast();
}

TypeExpr Parser::parseType() {
  TypeExpr type;
  const Span start = token_.span;
  type.isMutable = accept(K::Mutable);
  const bool isReference = type.isMutable || accept(K::Readonly);
  const bool isArray = isReference || at(K::Array);
  if (isArray) {
    expect(K::Array);
    expect(K::OpenBracket);
  }
  if (!atType() || (isArray && token_.kind <= K::Bit))
    unexpected(isArray ? "the type of an array's elements" : "a type");
  type.base = take().kind;
  if (type.base == K::Complex) {
    type.width = parseComponentWidth();
  } else if (type.base != K::Bool && type.base != K::Duration && type.base != K::Stretch) {
    type.width = parseWidth();
  }
  if (isArray) {
    expect(K::Comma);
    if (isReference && accept(K::Dim)) {
      expect(K::Assign);
      type.rank = parseExpression();
      type.dimensions.emplace_back();
    } else {
      commaSeparated(K::CloseBracket, [&] { type.dimensions.push_back(parseExpression()); });
    }
    if (type.dimensions.empty()) unexpected("the array's size");
    if (type.dimensions.size() > kMostDimensions)
      fail(Code::Type, since(start), "an array has at most 7 dimensions");
    expect(K::CloseBracket);
  }
  type.span = since(start);
  return type;
}

std::optional<Expr> Parser::parseWidth() {
  if (!accept(K::OpenBracket)) return std::nullopt;
  Expr width = parseExpression();
  expect(K::CloseBracket);
  return width;
}

/// The `[float[64]]` of a `complex`.
std::optional<Expr> Parser::parseComponentWidth() {
  if (!accept(K::OpenBracket)) return std::nullopt;
  expect(K::Float);
  std::optional<Expr> width = parseWidth();
  expect(K::CloseBracket);
  return width;
}

/// What may stand after `=` and `return`.
Expr Parser::parseValue() {
  if (at(K::OpenBrace)) return parseSet();
  if (at(K::Measure)) {
    const Span start = take().span;
    return make(Kind::Measure, K::Measure, start, listOf(parseOperand()));
  }
  Expr value = parseExpression();
  // A name on a later line more likely follows a missing `;`.
  const bool hasQubits = version_ == Version::Three && (at(K::Name) || at(K::PhysicalQubit)) &&
                         (value.isName() || value.kind == Kind::Call) &&
                         token_.span.start().line == previous_.start().line;
  if (hasQubits) return parseCallOnQubits(std::move(value));
  return value;
}

/// `f(0.5) q[0]` is `f(0.5, q[0])`. Qiskit writes a device's own measurement so too, and never declares it.
Expr Parser::parseCallOnQubits(Expr callee) {
  const Span start = callee.span;
  std::vector<Expr> parts;
  if (callee.isName()) {
    parts.push_back(std::move(callee));
  } else {
    parts = std::move(callee.parts);
  }
  std::vector<Expr> operands = parseOperands();
  if (parts.size() == 1 && operands.size() == 1 &&
      parts[0].span.text().find("measure") != std::string_view::npos)
    return make(Kind::Measure, K::Measure, start, listOf(std::move(operands[0]), std::move(parts[0])));
  for (Expr& operand : operands) parts.push_back(std::move(operand));
  return make(Kind::Call, K::Name, start, std::move(parts));
}

Expr Parser::parseExpression(int loosest) {
  const Span start = token_.span;
  Expr left = parseUnary();
  while (tightnessOf(token_.kind) > loosest) {
    const TokenKind operation = take().kind;
    Expr right = operation == K::In ? parseSet() : parseExpression(tightnessOf(operation));
    left = make(Kind::Binary, operation, start, listOf(std::move(left), std::move(right)));
  }
  return left;
}

Expr Parser::parseParenthesised() {
  expect(K::OpenParen);
  Expr inner = parseExpression();
  expect(K::CloseParen);
  return inner;
}

Expr Parser::parseUnary() {
  const NestingGuard guard = nest();
  const Span start = token_.span;
  if (accept(K::Plus)) return parseUnary();
  if (at(K::Minus) || at(K::Not) || at(K::BitNot)) {
    const TokenKind operation = take().kind;
    return make(Kind::Unary, operation, start, listOf(parseUnary()));
  }
  Expr base = parseIndices(parsePrimary(), start);
  if (!accept(K::Power)) return base;
  return make(Kind::Binary, K::Power, start, listOf(std::move(base), parseUnary()));
}

Expr Parser::parsePrimary() {
  if (at(K::OpenParen)) return parseParenthesised();
  const Span start = token_.span;
  if (token_.kind >= K::Bit && token_.kind <= K::Angle) {
    TypeExpr type = parseType();
    std::vector<Expr> parts = listOf(parseParenthesised());
    if (type.width) parts.push_back(std::move(*type.width));
    return make(Kind::Cast, type.base, start, std::move(parts));
  }
  if (accept(K::DurationOf)) {
    // Its statements never run.
    expect(K::OpenParen);
    parseBlock();
    expect(K::CloseParen);
    return leafOf(K::Time, since(start));
  }
  // `pow(x, y)` was a function in version 3.0.
  if (accept(K::Pow) && !at(K::OpenParen)) unexpected("`(`");
  const bool isPow = previous_ == start;
  if (!isPow && token_.kind > K::PhysicalQubit && !at(K::True) && !at(K::False)) unexpected("an expression");
  Expr leaf = leafOf(isPow ? K::Name : take().kind, start);
  if (!leaf.isName() || !accept(K::OpenParen)) return leaf;
  std::vector<Expr> parts = listOf(std::move(leaf));
  commaSeparated(K::CloseParen, [&] { parts.push_back(parseExpression()); });
  expect(K::CloseParen);
  return make(Kind::Call, K::Name, start, std::move(parts));
}

Expr Parser::parseIndices(Expr base, Span start) {
  while (accept(K::OpenBracket)) {
    std::vector<Expr> parts = listOf(std::move(base));
    commaSeparated(K::CloseBracket,
                   [&] { parts.push_back(at(K::OpenBrace) ? parseSet() : parseSubscript()); });
    if (parts.size() == 1) unexpected("an index");
    expect(K::CloseBracket);
    base = make(Kind::Index, K::OpenBracket, start, std::move(parts));
  }
  return base;
}

Expr Parser::parseSubscript() {
  const Span start = token_.span;
  const auto parsePart = [&] {
    const bool isOmitted = at(K::Colon) || at(K::Comma) || at(K::CloseBracket);
    return isOmitted ? Expr{.span = token_.span} : parseExpression();
  };
  Expr first = at(K::Colon) ? parsePart() : parseExpression();
  if (!accept(K::Colon)) return first;
  Expr step{.span = start};
  Expr stop = parsePart();
  if (accept(K::Colon)) step = std::exchange(stop, parsePart());
  return make(Kind::Range, K::Colon, start, listOf(std::move(first), std::move(step), std::move(stop)));
}

Expr Parser::parseSet() {
  const NestingGuard guard = nest();
  const Span start = token_.span;
  expect(K::OpenBrace);
  std::vector<Expr> parts;
  commaSeparated(K::CloseBrace, [&] { parts.push_back(at(K::OpenBrace) ? parseSet() : parseExpression()); });
  expect(K::CloseBrace);
  return make(Kind::Set, K::OpenBrace, start, std::move(parts));
}

Expr Parser::parseOperand() {
  const Span start = token_.span;
  if (accept(K::PhysicalQubit)) return leafOf(K::PhysicalQubit, start);
  return parseIndices(leafOf(K::Name, expectName("a register")), start);
}

std::vector<Expr> Parser::parseOperands() {
  std::vector<Expr> operands = listOf();
  commaSeparated(K::Semicolon, [&] { operands.push_back(parseOperand()); });
  return operands;
}

/// Loops build deep trees too, so the height of each is checked here.
Expr Parser::make(Expr::Kind kind, TokenKind token, Span start, std::vector<Expr> parts) {
  Expr made{kind, token, 0, since(start), std::move(parts)};
  for (const Expr& part : made.parts) made.height = std::max(made.height, part.height + 1);
  const NestingGuard guard(depth_, made.span, made.height);
  return made;
}

}  // namespace pqm::qasm
