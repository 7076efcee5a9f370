#pragma once

#include <cstdint>
#include <string_view>

#include "semantics/source/source_file.hpp"

namespace pqm::syntax {

// clang-format off
enum class TokenKind : std::uint8_t {
  Name, Natural, Real, String,
  // Reserved words, with those that start an item first.
  Def, Import, Gate, Metric, Budget, Requires, Let, In, If, Then, Else, Case, For, Lift, Force, Box, Apply, Not,
  True, False, Left, Right, Fold, Forall,
  // Punctuation.
  OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace, Comma, Semicolon, Colon, Dot, Assign,
  FatArrow, Backslash, Bang, Lollipop, At, Dollar, BangColons,
  // Operators.
  Or, And, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, Colons, Concat, Range, Plus, Minus, Star,
  Slash, Percent, Caret, Bar, Ampersand, ShiftLeft, ShiftRight,
  /// `->`, which means nothing but is a common slip.
  Arrow,
  /// Stands before each `.pq` token in column 1, where a definition starts.
  Margin,
  End,
  // Text that makes no token. A parser that reaches it fails.
  StrayCharacter, OpenString, OpenComment, LongNumber, GroupedNumber, PastTokenLimit,
};
// clang-format on

struct Token {
  TokenKind kind = TokenKind::End;
  Span span;

  std::string_view text() const { return span.text(); }
  bool isReservedWord() const { return kind >= TokenKind::Def && kind <= TokenKind::Forall; }
  bool startsItem() const { return kind >= TokenKind::Def && kind <= TokenKind::Budget; }
  bool isMalformed() const { return kind > TokenKind::End; }
  bool startsLine() const { return span.begin == 0 || span.file->text()[span.begin - 1] == '\n'; }
};

}  // namespace pqm::syntax
