#include <algorithm>
#include <utility>

#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::syntax {
namespace {

bool isNameOrTupleOfNames(const Expr& target) {
  const auto* tuple = target.as<expr::Tuple>();
  if (tuple == nullptr) return target.as<expr::Name>() != nullptr;
  return std::all_of(tuple->parts.begin(), tuple->parts.end(),
                     [](const Expr* part) { return isNameOrTupleOfNames(*part); });
}

bool endsOperand(TokenKind kind) {
  using enum TokenKind;
  return kind == Name || kind == Natural || kind == Real || kind == True || kind == False ||
         kind == CloseParen || kind == CloseBracket || kind == CloseBrace;
}

bool endsEveryBlock(const Token& token) { return token.kind == TokenKind::End || token.startsItem(); }

}  // namespace

// '{' stmt* [expr] '}'
Expr* Parser::block() {
  const NestingGuard guard = tokens_.nest();
  const Token open = tokens_.expect(TokenKind::OpenBrace, tokens_.at(TokenKind::Assign)
                                                              ? "compare with `==`"
                                                              : "the body goes between `{` and `}`");
  expr::Block node;
  while (node.result == nullptr && !tokens_.at(TokenKind::CloseBrace) && !endsEveryBlock(tokens_.peek())) {
    node.result = blockItem(node.statements);
  }
  tokens_.close(open);
  return tree_.expr(std::move(node), tokens_.since(open.span));
}

/// The block of a `for`, `while` or `if` statement.
Expr* Parser::statementBlock() {
  Expr* body = block();
  body->as<expr::Block>()->handsOn = true;
  return body;
}

/// Adds one statement and returns null, or returns the block's last expression.
Expr* Parser::blockItem(std::vector<Statement>& statements) {
  const Span start = tokens_.peek().span;
  // A stray `;`, as after the `}` of a loop, can mean only one thing.
  if (tokens_.accept(TokenKind::Semicolon)) return nullptr;
  if (tokens_.at(TokenKind::For) || atWhileStatement()) {
    statements.push_back(tokens_.at(TokenKind::For) ? forStatement() : whileStatement());
    return nullptr;
  }

  Expr* value = nullptr;
  if (tokens_.at(TokenKind::Let)) {
    Statement binding = letBinding();
    if (!tokens_.at(TokenKind::In)) {
      endStatement();
      statements.push_back(std::move(binding));
      return nullptr;
    }
    value = letChain(std::move(binding));
  } else if (tokens_.accept(TokenKind::If)) {
    Expr* condition = expression();
    if (!tokens_.at(TokenKind::Then)) {
      statements.push_back(ifStatement(start, condition));
      return nullptr;
    }
    value = conditional(start, condition);
  } else {
    value = expression();
  }

  if (tokens_.at(TokenKind::CloseBrace) || endsEveryBlock(tokens_.peek())) return value;
  statements.push_back(tokens_.at(TokenKind::Assign)
                           ? assignment(start, value)
                           : Statement{statement::Run{value}, tokens_.since(start)});
  endStatement();
  return nullptr;
}

void Parser::endStatement() {
  if (tokens_.accept(TokenKind::Semicolon)) return;
  const Span last = tokens_.previous().span;
  if (last.start().line == tokens_.peek().span.start().line) tokens_.unexpected("`;`");
  fail(Code::Syntax, {last.file, last.end, last.end}, "expected `;` at the end of this statement");
}

// 'let' pattern [':' type] '=' expr
Statement Parser::letBinding() {
  const Span start = tokens_.take().span;
  Pattern* bound = annotatedPattern();
  std::string_view help;
  if (tokens_.at(TokenKind::Comma)) help = "put brackets around a tuple: `let (a, b) = ...`";
  if (tokens_.at(TokenKind::OpenParen) || tokens_.at(TokenKind::Name))
    help = "a local function is written `let f = lift \\x. ...`";
  if (bound->span.text() == "mut") help = "there is no `mut`: any variable can be rebound with `x = e;`";
  tokens_.expect(TokenKind::Assign, help);
  Expr* value = expression();
  return {statement::Let{bound, value}, tokens_.since(start)};
}

// ... 'in' expr. A loop reads the whole chain, so that its length never becomes depth.
Expr* Parser::letChain(Statement first) {
  const Span start = first.span;
  expr::Block node;
  node.statements.push_back(std::move(first));
  while (true) {
    tokens_.expect(TokenKind::In,
                   "write `let x = e in ...`, or `let x = e;` among statements between `{` and `}`");
    if (!tokens_.at(TokenKind::Let)) break;
    node.statements.push_back(letBinding());
  }
  node.result = expression();
  return tree_.expr(std::move(node), tokens_.since(start));
}

// 'for' pattern 'in' expr block
Statement Parser::forStatement() {
  const Span start = tokens_.take().span;
  Pattern* element = pattern();
  tokens_.expect(TokenKind::In, "a loop looks like `for i in 0..n { ... }`");
  Expr* walked = expression();
  Expr* body = statementBlock();
  return {statement::For{element, walked, body}, tokens_.since(start)};
}

/// `while` is also a name. It starts a loop if a block follows an operand, which no expression has.
bool Parser::atWhileStatement() const {
  using enum TokenKind;
  if (!tokens_.atWord("while")) return false;
  TokenStream ahead = tokens_;
  ahead.take();
  int depth = 0;
  int openCases = 0;
  for (bool followsOperand = false;
       !ahead.peek(0).isMalformed() && !endsEveryBlock(ahead.peek()) && depth >= 0;) {
    const TokenKind kind = ahead.take().kind;
    if (depth == 0 && kind == Semicolon) break;
    if (depth == 0 && kind == Case) ++openCases;
    if (depth == 0 && kind == OpenBrace && followsOperand && openCases-- == 0) return true;
    if (kind == OpenParen || kind == OpenBracket || kind == OpenBrace) ++depth;
    if (kind == CloseParen || kind == CloseBracket || kind == CloseBrace) --depth;
    followsOperand = endsOperand(kind);
  }
  return false;
}

// 'while' expr block
Statement Parser::whileStatement() {
  const Span start = tokens_.take().span;
  Expr* condition = expression();
  Expr* body = statementBlock();
  return {statement::While{condition, body}, tokens_.since(start)};
}

// ... block ['else' (block | if-stmt)]
Statement Parser::ifStatement(Span start, Expr* condition) {
  statement::If node{condition, statementBlock(), nullptr};
  if (tokens_.accept(TokenKind::Else)) {
    const Span next = tokens_.peek().span;
    if (tokens_.accept(TokenKind::If)) {
      const NestingGuard guard = tokens_.nest();
      expr::Block wrapper{.handsOn = true};
      wrapper.statements.push_back(ifStatement(next, expression()));
      node.otherwise = tree_.expr(std::move(wrapper), tokens_.since(next));
    } else {
      node.otherwise = statementBlock();
    }
  }
  return {std::move(node), tokens_.since(start)};
}

// ... '=' expr
Statement Parser::assignment(Span start, Expr* target) {
  if (target->as<expr::Index>() == nullptr && !isNameOrTupleOfNames(*target)) {
    const bool spansLines = start.start().line != tokens_.peek().span.start().line;
    fail(Code::Syntax, target->span, "cannot assign to " + ticked(target->span),
         spansLines ? "is a `;` missing at the end of a line?"
                    : "the left of `=` is a name, a tuple of names, or an element such as `xs[i]`");
  }
  tokens_.take();
  Expr* value = expression();
  return {statement::Assign{target, value}, tokens_.since(start)};
}

}  // namespace pqm::syntax
