#pragma once

#include <cstdint>
#include <string_view>

#include "semantics/source/source_file.hpp"

namespace pqm::qasm {

enum class Version : std::uint8_t { Two, Three };

// clang-format off
enum class TokenKind : std::uint8_t {
  Name, Integer, Real, Imaginary, Time, String, PhysicalQubit,
  // The reserved words of both versions, of version 2 alone, and of version 3 alone.
  OpenQasm, Include, Qreg, Creg, Gate, Measure, Reset, Barrier, If,
  Opaque,
  Def, Extern, Let, Const, Input, Output, Readonly, Mutable, Else, For, In, While, Switch, Case, Default, Break,
  Continue, Return, EndProgram, Nop, Pragma, Inv, Pow, Ctrl, NegCtrl, True, False, Box, Delay, DurationOf,
  Qubit, Array, Bit, Bool, Int, Uint, Float, Complex, Duration, Stretch, Angle,
  // Punctuation.
  OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace, Comma, Semicolon, Colon, Arrow, At, Dim,
  Assign, CompoundAssign,
  // Operators.
  Concat, Or, And, BitOr, BitXor, BitAnd, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, ShiftLeft,
  ShiftRight, Plus, Minus, Times, Divide, Remainder, Power, Not, BitNot,
  End,
};
// clang-format on

/// `+ - * / % **`.
constexpr bool isArithmetic(TokenKind kind) { return kind >= TokenKind::Plus && kind <= TokenKind::Power; }

struct Token {
  TokenKind kind = TokenKind::End;
  Span span;

  bool isReservedWord() const { return kind >= TokenKind::OpenQasm && kind <= TokenKind::Angle; }
};

/// Reads one token at a time, so that a long file takes no memory for them. Throws `DiagnosticError`, which
/// it also does at the first word of a pulse construct.
class Lexer {
 public:
  Lexer(const SourceFile& file, Version version, std::size_t offset = 0)
      : file_(file), text_(file.text()), version_(version), at_(offset) {}
  /// Reads no further than `part`.
  Lexer(Span part, Version version) : Lexer(*part.file, version, part.begin) {
    text_ = text_.substr(0, part.end);
  }

  Token next();
  /// Passes over the rest of a pragma or an annotation.
  void skipLine();
  /// What `skipLine` would pass over.
  Span restOfLine() const;
  /// Whether a name touches the last token.
  bool isAtName() const { return endOfName(at_) > at_; }

 private:
  void skipLayout();
  TokenKind scan();
  TokenKind scanWord();
  TokenKind scanNumber();
  TokenKind scanString();
  TokenKind scanSymbol();
  void skipDigits(bool (*isDigit)(char));
  TokenKind scanUnit(TokenKind number);
  std::size_t endOfName(std::size_t from) const;

  char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  Span scanned() const {
    return {&file_, static_cast<std::uint32_t>(start_), static_cast<std::uint32_t>(at_)};
  }

  const SourceFile& file_;
  std::string_view text_;
  Version version_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
};

/// The version that a file states. Without one it is 2, unless the file has something that only 3 has.
Version versionOf(const SourceFile& file);

/// Throws an `unsupported` error if version 3 reserves the name for a pulse construct.
void refusePulses(Span name);

std::string_view spellingOf(TokenKind kind);
/// `Plus` for `+=`.
TokenKind operatorOf(const Token& compoundAssignment);

}  // namespace pqm::qasm
