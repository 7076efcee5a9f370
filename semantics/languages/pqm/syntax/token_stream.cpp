#include "semantics/languages/pqm/syntax/token_stream.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "semantics/source/text.hpp"

namespace pqm::syntax {

TokenStream::TokenStream(const SourceFile& file, Language language) : lexer_(file, language) {
  for (Token& token : ahead_) token = lexer_.next();
  previous_ = ahead_.front();
}

void TokenStream::advance() {
  previous_ = ahead_.front();
  std::copy(ahead_.begin() + 1, ahead_.end(), ahead_.begin());
  ahead_.back() = lexer_.next();
}

Token TokenStream::take() {
  const Token token = peek();
  if (token.kind != TokenKind::End) advance();
  return token;
}

bool TokenStream::accept(TokenKind kind) {
  if (!at(kind)) return false;
  take();
  return true;
}

bool TokenStream::acceptWord(std::string_view word) { return atWord(word) && accept(TokenKind::Name); }

bool TokenStream::acceptLollipop() {
  if (at(TokenKind::Minus) && peek(1).text() == "o" && peek().span.end == peek(1).span.begin) {
    advance();
    advance();
    return true;
  }
  return accept(TokenKind::Lollipop);
}

Token TokenStream::expect(TokenKind kind, std::string_view help) {
  if (!at(kind)) unexpected(ticked(spellingOf(kind)), help);
  return take();
}

Identifier TokenStream::expectName(std::string_view what) {
  if (peek().isReservedWord()) unexpected(what, ticked(peek().text()) + " is a reserved word");
  if (!at(TokenKind::Name)) unexpected(what);
  const Token name = take();
  return {name.text(), name.span};
}

TokenKind TokenStream::closerOf(TokenKind open) {
  if (open == TokenKind::OpenParen) return TokenKind::CloseParen;
  return open == TokenKind::OpenBracket ? TokenKind::CloseBracket : TokenKind::CloseBrace;
}

void TokenStream::close(const Token& open) {
  const TokenKind closer = closerOf(open.kind);
  if (accept(closer)) return;
  Diagnostic diagnostic = mismatch(ticked(spellingOf(closer)), {});
  diagnostic.notes.push_back({open.span, "to close this " + ticked(open.text())});
  throw DiagnosticError(std::move(diagnostic));
}

void TokenStream::unexpected(std::string_view what, std::string_view help) const {
  throw DiagnosticError(mismatch(what, help));
}

Diagnostic TokenStream::mismatch(std::string_view what, std::string_view help) const {
  std::string found = ticked(peek().text());
  if (at(TokenKind::End)) found = "the end of the input";
  if (at(TokenKind::Margin)) found += " in column 1";
  const std::string_view slip = likelySlip();
  return {.code = Code::Syntax,
          .span = peek().span,
          .message = "expected " + std::string(what) + ", found " + found,
          .help = std::string(slip.empty() ? help : slip)};
}

/// Habits from other languages that show in the two tokens around an error.
std::string_view TokenStream::likelySlip() const {
  const auto startsWith = [&](const Token& token, std::string_view text) {
    return std::string_view(token.span.file->text()).substr(token.span.begin).starts_with(text);
  };
  const auto near = [&](std::string_view text) {
    return startsWith(peek(), text) || (touchesPrevious() && startsWith(previous(), text));
  };
  if (near("<<<<<<<") || near("=======") || near(">>>>>>>")) return "this is the mark of a merge conflict";
  if (near("//")) return "a comment starts with `--`, and `/` already rounds down";
  if (near("/*")) return "a comment starts with `--` and ends with its line";
  if (near("**")) return "write a power with `^`";

  if (near("+=") || near("-=") || near("*=") || near("/=")) return "write the assignment out: `x = x + 1;`";
  if (startsWith(previous(), "..=") || near("..."))
    return "a range `a..b` stops before `b`; write `a..b+1` to include it";
  const auto isGroupOfDigits = [](const Token& token) {
    return token.kind == TokenKind::Natural && token.text().size() == 3;
  };
  const bool isBeforeGroup = previous().kind == TokenKind::Natural && isGroupOfDigits(peek(1));
  if (near(",") && (isGroupOfDigits(peek()) || isBeforeGroup))
    return "a number has no `,` between its digits";
  if (at(TokenKind::Arrow))
    return "write `-o` in a function type, `:` before a result type, `=>` in a `case` and `.` after `\\x`";
  if (at(TokenKind::Margin))
    return "a line in column 1 starts a new definition; indent it to go on with this one";
  return {};
}

}  // namespace pqm::syntax
