#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "semantics/languages/pqm/syntax/token.hpp"
#include "semantics/source/language.hpp"

namespace pqm::syntax {

/// Cuts a file into tokens, one at a time, so that they take no memory and an error is found where it stands.
class Lexer {
 public:
  Lexer(const SourceFile& file, Language language) : file_(&file), text_(file.text()), language_(language) {}

  /// After the last token, `End` for ever. Bad text gives a malformed token, and reading can go on.
  Token next();

 private:
  std::string_view rest() const { return text_.substr(offset_); }
  char32_t byteAhead(std::size_t distance) const;
  Span scanned() const;

  void skipLayout();
  bool skipDigitsAfter(std::size_t mark);
  TokenKind scan();
  TokenKind scanWord();
  TokenKind scanNumber();
  TokenKind scanString();
  TokenKind scanSymbol();

  const SourceFile* file_;
  std::string_view text_;
  Language language_;
  std::size_t start_ = 0;
  std::size_t offset_ = 0;
  std::size_t count_ = 0;
  /// Of the last token, which is where `End` stands.
  std::uint32_t lastEnd_ = 0;
  /// The token whose `Margin` has just been given.
  std::optional<Token> held_;
};

/// How a reserved word or a symbol is written.
std::string_view spellingOf(TokenKind kind);

}  // namespace pqm::syntax
