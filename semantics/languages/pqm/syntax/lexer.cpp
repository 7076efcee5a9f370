#include "semantics/languages/pqm/syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::syntax {
namespace {

struct Spelling {
  std::string_view text;
  TokenKind kind;
  /// Set if only one of the languages has it.
  std::optional<Language> only = std::nullopt;

  bool belongsTo(Language language) const { return only.value_or(language) == language; }
};

using K = TokenKind;
constexpr Language kPqm = Language::Pqm;
constexpr Language kPq = Language::Pq;

// clang-format off
constexpr auto kWords = std::to_array<Spelling>({
    {"let", K::Let}, {"in", K::In}, {"apply", K::Apply}, {"lift", K::Lift}, {"force", K::Force}, {"box", K::Box},
    {"def", K::Def, kPqm}, {"import", K::Import, kPqm}, {"gate", K::Gate, kPqm}, {"metric", K::Metric, kPqm},
    {"budget", K::Budget, kPqm}, {"requires", K::Requires, kPqm}, {"if", K::If, kPqm}, {"then", K::Then, kPqm},
    {"else", K::Else, kPqm}, {"case", K::Case, kPqm}, {"for", K::For, kPqm}, {"not", K::Not, kPqm},
    {"true", K::True, kPqm}, {"false", K::False, kPqm}, {"Left", K::Left, kPqm}, {"Right", K::Right, kPqm},
    {"fold", K::Fold, kPq}, {"forall", K::Forall, kPq},
});

/// A symbol comes before any that it starts with.
constexpr auto kSymbols = std::to_array<Spelling>({
    {"(", K::OpenParen}, {")", K::CloseParen}, {",", K::Comma}, {";", K::Semicolon}, {"[", K::OpenBracket},
    {"]", K::CloseBracket}, {"{", K::OpenBrace}, {"}", K::CloseBrace}, {"!::", K::BangColons, kPq},
    {"::", K::Colons}, {":", K::Colon}, {"..", K::Range, kPqm}, {".", K::Dot}, {"=>", K::FatArrow},
    {"==", K::Equal}, {"=", K::Assign}, {"!=", K::NotEqual}, {"!", K::Bang}, {"<<", K::ShiftLeft, kPqm},
    {">>", K::ShiftRight, kPqm}, {"<=", K::LessOrEqual},
    {"<", K::Less}, {">=", K::GreaterOrEqual}, {">", K::Greater}, {"++", K::Concat}, {"+", K::Plus},
    {"->", K::Arrow}, {"-", K::Minus}, {"*", K::Star}, {"/", K::Slash}, {"%", K::Percent}, {"^", K::Caret},
    {"||", K::Or}, {"&&", K::And}, {"|", K::Bar, kPqm}, {"&", K::Ampersand, kPqm},
    {"\\", K::Backslash}, {"@", K::At, kPq}, {"$", K::Dollar, kPq},
    {"λ", K::Backslash}, {"⟨", K::OpenParen}, {"⟩", K::CloseParen}, {"⊸", K::Lollipop}, {"⊗", K::Star},
    {"≤", K::LessOrEqual}, {"≥", K::GreaterOrEqual},
});
// clang-format on

bool isDigit(char32_t code) { return code >= '0' && code <= '9'; }

bool startsName(char32_t code) {
  if (code < 0x80) return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_';
  return code != U'λ' && isLetterBeyondAscii(code);
}

bool continuesName(char32_t code) { return startsName(code) || isDigit(code) || code == '\''; }

Character characterAt(std::string_view text) { return firstCharacter(text).value_or(Character{0, 1}); }

}  // namespace

Token Lexer::next() {
  if (held_) return *std::exchange(held_, std::nullopt);
  skipLayout();
  if (offset_ == text_.size()) return {TokenKind::End, {file_, lastEnd_, lastEnd_}};
  start_ = offset_;
  const TokenKind kind = scan();
  const Token token{kind, scanned()};
  lastEnd_ = token.span.end;
  if (++count_ > kMaxTokens) {
    offset_ = text_.size();
    return {TokenKind::PastTokenLimit, token.span};
  }
  if (language_ != Language::Pq || !token.startsLine() || token.isMalformed()) return token;
  held_ = token;
  return {TokenKind::Margin, token.span};
}

char32_t Lexer::byteAhead(std::size_t distance) const {
  return offset_ + distance < text_.size() ? static_cast<unsigned char>(text_[offset_ + distance]) : 0;
}

Span Lexer::scanned() const {
  return {file_, static_cast<std::uint32_t>(start_), static_cast<std::uint32_t>(offset_)};
}

/// Stops at a block comment that never ends.
void Lexer::skipLayout() {
  while (true) {
    offset_ = std::min(text_.find_first_not_of(" \t\n", offset_), text_.size());
    if (rest().starts_with("--")) {
      offset_ = std::min(text_.find('\n', offset_), text_.size());
      continue;
    }
    if (language_ != Language::Pq || !rest().starts_with("{-")) return;
    const std::size_t close = text_.find("-}", offset_ + 2);
    if (close == std::string_view::npos) return;
    offset_ = close + 2;
  }
}

TokenKind Lexer::scan() {
  const char32_t code = characterAt(rest()).code;
  if (startsName(code)) return scanWord();
  if (isDigit(code)) return scanNumber();
  if (code == '"') return scanString();
  if (language_ == Language::Pq && rest().starts_with("{-")) {
    offset_ = text_.size();
    return TokenKind::OpenComment;
  }
  return scanSymbol();
}

TokenKind Lexer::scanWord() {
  for (Character next = characterAt(rest()); continuesName(next.code); next = characterAt(rest()))
    offset_ += next.length;
  const std::string_view word = scanned().text();
  for (const Spelling& reserved : kWords) {
    if (reserved.text == word && reserved.belongsTo(language_)) return reserved.kind;
  }
  return TokenKind::Name;
}

/// Skips a mark of the given length and the digits after it, if there are any.
bool Lexer::skipDigitsAfter(std::size_t mark) {
  if (!isDigit(byteAhead(mark))) return false;
  offset_ += mark;
  while (isDigit(byteAhead(0))) ++offset_;
  return true;
}

TokenKind Lexer::scanNumber() {
  skipDigitsAfter(0);
  bool isGrouped = false;
  while (byteAhead(0) == '_' && skipDigitsAfter(1)) isGrouped = true;
  TokenKind kind = TokenKind::Natural;
  if (language_ == Language::Pqm) {
    if (byteAhead(0) == '.' && skipDigitsAfter(1)) kind = TokenKind::Real;
    const bool hasExponent = byteAhead(0) == 'e' || byteAhead(0) == 'E';
    const bool hasSign = byteAhead(1) == '-' || byteAhead(1) == '+';
    if (hasExponent && skipDigitsAfter(hasSign ? 2 : 1)) kind = TokenKind::Real;
  }
  if (offset_ - start_ > kMaxLiteralDigits) return TokenKind::LongNumber;
  return isGrouped ? TokenKind::GroupedNumber : kind;
}

TokenKind Lexer::scanString() {
  offset_ = std::min(text_.find_first_of("\"\n", offset_ + 1), text_.size());
  if (byteAhead(0) != '"') return TokenKind::OpenString;
  ++offset_;
  return TokenKind::String;
}

TokenKind Lexer::scanSymbol() {
  const std::string_view text = rest();
  for (const Spelling& symbol : kSymbols) {
    if (symbol.text.front() != text.front() || !text.starts_with(symbol.text) || !symbol.belongsTo(language_))
      continue;
    offset_ += symbol.text.size();
    return symbol.kind;
  }
  offset_ += characterAt(text).length;
  return TokenKind::StrayCharacter;
}

std::string_view spellingOf(TokenKind kind) {
  for (const Spelling& word : kWords) {
    if (word.kind == kind) return word.text;
  }
  for (const Spelling& symbol : kSymbols) {
    if (symbol.kind == kind) return symbol.text;
  }
  return {};
}

}  // namespace pqm::syntax
