#include <string>
#include <utility>

#include "semantics/languages/qasm/parsing/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;

Parser::Parser(const SourceFile& file, Version version, std::vector<Diagnostic>& warnings)
    : lexer_(file, version), version_(version), warnings_(warnings), token_(lexer_.next()), previous_{&file} {
  if (!accept(K::OpenQasm)) return;
  if (!accept(K::Real) && !accept(K::Integer)) unexpected("a version number");
  expect(K::Semicolon);
}

Parser::Parser(const Parser& outer, Span pragma)
    : lexer_(pragma, outer.version_),
      version_(outer.version_),
      warnings_(outer.warnings_),
      isInPragma_(true),
      token_(lexer_.next()),
      previous_(outer.token_.span),
      depth_(outer.depth_) {}

std::optional<Statement> Parser::next() {
  skipDirectives();
  return at(K::End) ? std::nullopt : std::optional(parseStatement());
}

Token Parser::take() {
  previous_ = token_.span;
  Token following = lexer_.next();
  if (isInAssignment_ && following.kind == K::Power && following.span.text() == "^")
    following.kind = K::BitXor;
  return std::exchange(token_, following);
}

bool Parser::accept(TokenKind kind) {
  if (!at(kind)) return false;
  take();
  return true;
}

void Parser::expect(TokenKind kind) {
  if (accept(kind)) return;
  if (kind == K::Semicolon && token_.span.start().line > previous_.start().line)
    fail(Code::Syntax, previous_, "expected `;` after " + ticked(previous_.text()));
  unexpected(ticked(spellingOf(kind)));
}

Span Parser::expectName(std::string_view what) {
  if (token_.isReservedWord()) {
    fail(Code::Syntax, token_.span,
         "expected " + std::string(what) + ", found the reserved word " + ticked(token_.span.text()));
  }
  if (!at(K::Name)) unexpected(what);
  return take().span;
}

void Parser::unexpected(std::string_view what) const {
  const std::string expected = "expected " + std::string(what);
  if (at(K::End))
    fail(Code::Syntax, previous_,
         expected + (isInPragma_ ? ", but the pragma's line ends" : ", but the file ends"));
  const bool needsThree =
      version_ == Version::Two && statementStart_.kind == K::Name &&
      Lexer(*previous_.file, Version::Three, statementStart_.span.begin).next().isReservedWord();
  fail(Code::Syntax, token_.span, expected + ", found " + ticked(token_.span.text()),
       needsThree ? "this is OpenQASM 3: start the file with `OPENQASM 3;`" : "");
}

Statement Parser::parseStatement() {
  const NestingGuard guard = nest();
  skipDirectives();
  statementStart_ = token_;
  const Span start = token_.span;
  Node node = parseNode();
  return {std::move(node), since(start)};
}

Parser::Node Parser::parseNode() {
  switch (token_.kind) {
    case K::OpenBrace: return statement::Block{parseBlock()};
    // Neither grammar has an empty statement, but files have `};`, and other readers take it.
    case K::Semicolon: take(); return statement::Block{};
    case K::Box: {
      take();
      std::optional<Expr> duration = parseWidth();
      return statement::Block{parseBlock(), std::move(duration)};
    }
    case K::Pragma: return parseUnitary();
    case K::If: return parseIf();
    case K::For: return parseFor();
    case K::Switch: return parseSwitch();
    case K::Gate:
    case K::Opaque: return parseGate();
    case K::Def:
    case K::Extern: return parseSubroutine();
    case K::While: {
      take();
      Expr condition = parseParenthesised();
      return statement::While{std::move(condition), parseBody()};
    }
    case K::OpenQasm: fail(Code::Syntax, token_.span, "the version comes first in a file, and only once");
    default: break;
  }
  Node node = parseSimpleNode();
  expect(K::Semicolon);
  return node;
}

/// A statement that ends in `;`, up to that.
Parser::Node Parser::parseSimpleNode() {
  if (atType() && !atCast()) return parseDeclaration();
  const TokenKind kind = token_.kind;
  switch (kind) {
    case K::Qreg:
    case K::Creg:
    case K::Const:
    case K::Input:
    case K::Output: return parseDeclaration();
    case K::Inv:
    case K::Pow:
    case K::Ctrl:
    case K::NegCtrl: return parseModifiedCall();
    case K::Include:
      take();
      if (!at(K::String)) unexpected("a file's name in quotes");
      return statement::Include{take().span};
    case K::Let: {
      take();
      const Span name = expectName("the alias's name");
      expect(K::Assign);
      return statement::Alias{name, parseExpression()};
    }
    case K::Measure: {
      Expr measurement = parseValue();
      if (!accept(K::Arrow)) return statement::Evaluation{std::move(measurement)};
      return statement::Assignment{parseOperand(), K::Assign, std::move(measurement)};
    }
    case K::Reset:
      take();
      if (at(K::Semicolon)) unexpected("a qubit");
      return statement::Instruction{kind, parseOperands()};
    case K::Barrier:
    case K::Nop: take(); return statement::Instruction{kind, parseOperands()};
    case K::Delay: {
      take();
      if (!at(K::OpenBracket)) unexpected("a duration in brackets, such as `[100ns]`");
      std::optional<Expr> duration = parseWidth();
      return statement::Instruction{kind, parseOperands(), std::move(duration)};
    }
    case K::Break:
    case K::Continue:
    case K::EndProgram: take(); return statement::Jump{kind};
    case K::Return:
      take();
      return statement::Jump{kind, at(K::Semicolon) ? std::nullopt : std::optional(parseValue())};
    case K::Name: return parseAfterExpression(parseExpression());
    default:
      if (version_ == Version::Two || !atExpression()) unexpected("a statement");
      return statement::Evaluation{parseExpression()};
  }
}

/// A gate's call starts like an expression, and shows itself by the operand that follows.
Parser::Node Parser::parseAfterExpression(Expr first) {
  if (at(K::Assign) || at(K::CompoundAssign)) {
    const Token sign = take();
    return statement::Assignment{std::move(first), sign.kind == K::Assign ? K::Assign : operatorOf(sign),
                                 parseAssignedValue()};
  }
  if (!at(K::Name) && !at(K::PhysicalQubit)) return statement::Evaluation{std::move(first)};
  const bool isTimed =
      version_ == Version::Three && first.kind == Expr::Kind::Index && first.parts.size() == 2;
  Expr& gate = isTimed ? first.parts[0] : first;
  if (!gate.isName() && gate.kind != Expr::Kind::Call) return statement::Evaluation{std::move(first)};
  statement::GateCall call{.name = gate.isName() ? gate.span : gate.parts.front().span,
                           .angles = std::move(gate.parts),
                           .operands = parseOperands()};
  if (!call.angles.empty()) call.angles.erase(call.angles.begin());
  if (isTimed) call.duration = std::move(first.parts[1]);
  return call;
}

Expr Parser::parseAssignedValue() {
  isInAssignment_ = true;
  Expr value = parseValue();
  isInAssignment_ = false;
  return value;
}

statement::GateCall Parser::parseModifiedCall() {
  statement::GateCall call;
  while (token_.kind >= K::Inv && token_.kind <= K::NegCtrl) {
    const Token word = take();
    const bool hasArgument = word.kind == K::Pow || (word.kind != K::Inv && at(K::OpenParen));
    call.modifiers.push_back({word.kind, word.span});
    if (hasArgument) call.modifiers.back().argument = parseParenthesised();
    expect(K::At);
  }
  call.name = expectName("a gate");
  if (accept(K::OpenParen)) {
    commaSeparated(K::CloseParen, [&] { call.angles.push_back(parseExpression()); });
    expect(K::CloseParen);
  }
  call.duration = parseWidth();
  call.operands = parseOperands();
  return call;
}

Body Parser::parseBlock() {
  const Span open = token_.span;
  expect(K::OpenBrace);
  Body body;
  for (skipDirectives(); !accept(K::CloseBrace); skipDirectives()) {
    if (at(K::End)) fail(Code::Syntax, open, "this `{` is never closed");
    body.push_back(parseStatement());
  }
  return body;
}

Body Parser::parseBody() {
  if (at(K::OpenBrace)) return parseBlock();
  Body body;
  body.push_back(parseStatement());
  return body;
}

statement::Declaration Parser::parseDeclaration() {
  statement::Declaration declaration;
  if (accept(K::Const)) {
    declaration.role = statement::Declaration::Role::Constant;
  } else if (accept(K::Input)) {
    declaration.role = statement::Declaration::Role::Input;
  } else {
    accept(K::Output);
  }
  statement::Routine::Parameter declared = parseTypedName(true);
  declaration.type = std::move(declared.type);
  declaration.name = declared.name;
  if (declaration.role == statement::Declaration::Role::Constant && !at(K::Assign))
    unexpected("`=` and the constant's value");
  if (declaration.role != statement::Declaration::Role::Input && declaration.type.base != K::Qubit &&
      accept(K::Assign))
    declaration.value = parseValue();
  return declaration;
}

statement::Routine::Parameter Parser::parseTypedName(bool needsName) {
  statement::Routine::Parameter typed;
  const Span start = token_.span;
  const bool isOldStyle = at(K::Qreg) || at(K::Creg);
  if (isOldStyle) {
    typed.type.base = take().kind == K::Qreg ? K::Qubit : K::Bit;
  } else {
    typed.type = parseType();
  }
  if (needsName || at(K::Name)) typed.name = expectName("a name");
  if (isOldStyle) {
    typed.type.width = parseWidth();
    typed.type.span = since(start);
  }
  return typed;
}

statement::If Parser::parseIf() {
  take();
  statement::If branch{parseParenthesised(), parseBody()};
  if (accept(K::Else)) branch.otherwise = parseBody();
  return branch;
}

statement::For Parser::parseFor() {
  statement::For loop;
  loop.type.span = take().span;
  if (atType()) loop.type = parseType();
  loop.name = expectName("the loop's variable");
  expect(K::In);
  if (accept(K::OpenBracket)) {
    loop.values = parseSubscript();
    if (loop.values.kind != Expr::Kind::Range) unexpected("`:`");
    expect(K::CloseBracket);
  } else {
    loop.values = at(K::OpenBrace) ? parseSet() : parseExpression();
  }
  loop.body = parseBody();
  return loop;
}

statement::Switch Parser::parseSwitch() {
  take();
  statement::Switch choice{parseParenthesised()};
  expect(K::OpenBrace);
  for (bool hasDefault = false; choice.cases.empty() || !accept(K::CloseBrace);) {
    if (!hasDefault && accept(K::Default)) {
      hasDefault = true;
      choice.otherwise = parseBlock();
      continue;
    }
    expect(K::Case);
    statement::Switch::Case& arm = choice.cases.emplace_back();
    commaSeparated(K::OpenBrace, [&] { arm.labels.push_back(parseExpression()); });
    if (arm.labels.empty()) unexpected("an integer");
    arm.body = parseBlock();
  }
  return choice;
}

statement::Routine Parser::parseGate() {
  statement::Routine gate{take().kind, expectName("the gate's name")};
  const auto parseNames = [&](TokenKind closer, TokenKind type, std::string_view what) {
    commaSeparated(closer, [&] {
      const Span name = expectName(what);
      gate.parameters.push_back({{.base = type, .span = name}, name});
    });
  };
  if (accept(K::OpenParen)) {
    parseNames(K::CloseParen, K::Float, "an angle's name");
    expect(K::CloseParen);
  }
  if (gate.kind == K::Gate) {
    parseNames(K::OpenBrace, K::Qubit, "a qubit's name");
    gate.body = parseBlock();
  } else {
    if (at(K::Semicolon)) unexpected("a qubit's name");
    parseNames(K::Semicolon, K::Qubit, "a qubit's name");
    expect(K::Semicolon);
  }
  return gate;
}

statement::Routine Parser::parseSubroutine() {
  statement::Routine routine{take().kind, expectName("the subroutine's name")};
  const bool hasBody = routine.kind == K::Def;
  if (hasBody || at(K::OpenParen)) {
    expect(K::OpenParen);
    commaSeparated(K::CloseParen, [&] { routine.parameters.push_back(parseTypedName(hasBody)); });
    expect(K::CloseParen);
  }
  if (accept(K::Arrow)) routine.result = parseType();
  if (hasBody) {
    routine.body = parseBlock();
  } else {
    expect(K::Semicolon);
  }
  return routine;
}

}  // namespace pqm::qasm
