#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "semantics/languages/pqm/syntax/ast.hpp"
#include "semantics/languages/pqm/syntax/lexer.hpp"
#include "semantics/languages/pqm/syntax/malformed.hpp"
#include "semantics/source/language.hpp"
#include "semantics/source/limits.hpp"

namespace pqm::syntax {

/// A parser's position in a file. Whatever fails here throws `DiagnosticError`.
class TokenStream {
 public:
  TokenStream(const SourceFile& file, Language language);

  /// Fails if the next token is malformed.
  Token peek() const {
    if (ahead_.front().isMalformed()) failMalformed(ahead_.front());
    return ahead_.front();
  }
  /// The token that comes `distance` after the next one.
  Token peek(std::size_t distance) const { return ahead_.at(distance); }
  Token previous() const { return previous_; }
  bool at(TokenKind kind) const { return peek().kind == kind; }
  /// Whether the next token is a name with this spelling, for words that are not reserved.
  bool atWord(std::string_view word) const { return at(TokenKind::Name) && peek().text() == word; }
  /// Whether the next token follows the previous one with no layout between.
  bool touchesPrevious() const { return previous().span.end == peek().span.begin; }
  /// From `start` to the end of the last token taken.
  Span since(Span start) const { return start.to(previous().span); }

  Token take();
  bool accept(TokenKind kind);
  bool acceptWord(std::string_view word);
  /// `-o` is two tokens, since `n-o` is a subtraction.
  bool acceptLollipop();
  Token expect(TokenKind kind, std::string_view help = {});
  Identifier expectName(std::string_view what);
  /// Takes the bracket that closes `open`.
  void close(const Token& open);

  /// Calls `parseOne` for each element of a list with commas, which may trail, and closes the list.
  template <typename ParseOne>
  void commaSeparated(const Token& open, ParseOne parseOne) {
    while (!at(closerOf(open.kind))) {
      parseOne();
      if (!accept(TokenKind::Comma)) break;
    }
    close(open);
  }

  /// Whether all the text is read. It does not fail.
  bool isExhausted() const { return ahead_.front().kind == TokenKind::End; }
  /// After an error, passes over tokens, malformed or not, until `resumes` accepts the next one or none is
  /// left.
  template <typename Resumes>
  void skipUntil(Resumes resumes) {
    while (!isExhausted() && !resumes(ahead_.front())) advance();
  }

  /// Fails with "expected `what`, found ..." at the next token.
  [[noreturn]] void unexpected(std::string_view what, std::string_view help = {}) const;

  /// Hold this in every function through which a parser recurses.
  [[nodiscard]] NestingGuard nest() { return {depth_, peek().span}; }

 private:
  static constexpr std::size_t kLookahead = 5;

  void advance();
  static TokenKind closerOf(TokenKind open);
  Diagnostic mismatch(std::string_view what, std::string_view help) const;
  std::string_view likelySlip() const;

  Lexer lexer_;
  Token previous_;
  std::array<Token, kLookahead> ahead_;
  std::size_t depth_ = 0;
};

}  // namespace pqm::syntax
