#include "semantics/languages/qasm/parsing/lexer.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <unordered_map>

#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {
namespace {

using K = TokenKind;

struct Spelling {
  std::string_view text;
  TokenKind kind;
};

// clang-format off
constexpr auto kWords = std::to_array<Spelling>({
    {"OPENQASM", K::OpenQasm}, {"include", K::Include}, {"qreg", K::Qreg}, {"creg", K::Creg}, {"gate", K::Gate},
    {"measure", K::Measure}, {"reset", K::Reset}, {"barrier", K::Barrier}, {"if", K::If}, {"opaque", K::Opaque},
    {"def", K::Def}, {"extern", K::Extern}, {"let", K::Let}, {"const", K::Const}, {"input", K::Input},
    {"output", K::Output}, {"readonly", K::Readonly}, {"mutable", K::Mutable}, {"else", K::Else}, {"for", K::For},
    {"in", K::In}, {"while", K::While}, {"switch", K::Switch}, {"case", K::Case}, {"default", K::Default},
    {"break", K::Break}, {"continue", K::Continue}, {"return", K::Return}, {"end", K::EndProgram}, {"nop", K::Nop},
    {"pragma", K::Pragma}, {"inv", K::Inv}, {"pow", K::Pow}, {"ctrl", K::Ctrl}, {"negctrl", K::NegCtrl},
    {"true", K::True}, {"false", K::False}, {"qubit", K::Qubit}, {"array", K::Array}, {"bit", K::Bit},
    {"bool", K::Bool}, {"int", K::Int}, {"uint", K::Uint}, {"float", K::Float}, {"angle", K::Angle},
    {"complex", K::Complex}, {"duration", K::Duration}, {"stretch", K::Stretch}, {"box", K::Box},
    {"delay", K::Delay}, {"durationof", K::DurationOf},
});

/// A symbol comes before any that it starts with, and the commonest come first.
constexpr auto kSymbols = std::to_array<Spelling>({
    {"[", K::OpenBracket}, {"]", K::CloseBracket}, {";", K::Semicolon}, {",", K::Comma}, {"(", K::OpenParen},
    {")", K::CloseParen}, {"->", K::Arrow}, {"-", K::Minus}, {"/", K::Divide}, {"**", K::Power}, {"*", K::Times},
    {"{", K::OpenBrace}, {"}", K::CloseBrace}, {":", K::Colon}, {"@", K::At}, {"==", K::Equal}, {"=", K::Assign},
    {"++", K::Concat}, {"+", K::Plus}, {"%", K::Remainder}, {"||", K::Or}, {"|", K::BitOr}, {"&&", K::And},
    {"&", K::BitAnd}, {"^", K::BitXor}, {"!=", K::NotEqual}, {"!", K::Not}, {"~", K::BitNot}, {"<<", K::ShiftLeft},
    {"<=", K::LessOrEqual}, {"<", K::Less}, {">>", K::ShiftRight}, {">=", K::GreaterOrEqual}, {">", K::Greater},
    {"#pragma", K::Pragma}, {"#dim", K::Dim},
});
// clang-format on

bool isDecimal(char code) { return code >= '0' && code <= '9'; }
bool isLetter(char code) {
  return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_';
}
bool isHexadecimal(char code) {
  return isDecimal(code) || (code >= 'a' && code <= 'f') || (code >= 'A' && code <= 'F');
}

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool canCompound(TokenKind kind) {
  return (kind >= K::BitOr && kind <= K::BitAnd) || (kind >= K::ShiftLeft && kind <= K::Power);
}

Version statedVersion(const Token& number) {
  const std::string_view text = number.span.text();
  const std::string_view major = text.substr(0, text.find('.'));
  if (major == "2") return Version::Two;
  if (major == "3") return Version::Three;
  if (number.kind != K::Integer && number.kind != K::Real)
    fail(Code::Syntax, number.span, "expected a version number after `OPENQASM`");
  fail(Code::Unsupported, number.span, "OpenQASM " + std::string(text) + " is not supported",
       "versions 2 and 3 are");
}

}  // namespace

void refusePulses(Span name) {
  const std::string_view word = name.text();
  if (isOneOf(word, {"defcal", "defcalgrammar", "cal"})) {
    fail(Code::Unsupported, name, ticked(word) + " is a pulse-level construct, which is not supported",
         "analyse the program without its calibrations");
  }
}

Token Lexer::next() {
  skipLayout();
  start_ = at_;
  const TokenKind kind = scan();
  return {kind, scanned()};
}

void Lexer::skipLine() { at_ = restOfLine().end; }

Span Lexer::restOfLine() const {
  const std::size_t end = std::min(text_.find('\n', at_), text_.size());
  return {&file_, static_cast<std::uint32_t>(at_), static_cast<std::uint32_t>(end)};
}

void Lexer::skipLayout() {
  while (true) {
    if (peek() == ' ' || peek() == '\n' || peek() == '\t') {
      ++at_;
    } else if (peek() == '/' && peek(1) == '/') {
      skipLine();
    } else if (peek() == '/' && peek(1) == '*') {
      start_ = at_;
      at_ += 2;
      const std::size_t end = text_.find("*/", at_);
      if (end == std::string_view::npos) fail(Code::Syntax, scanned(), "this comment is never closed");
      at_ = end + 2;
    } else {
      return;
    }
  }
}

TokenKind Lexer::scan() {
  if (at_ == text_.size()) return K::End;
  if (isDecimal(peek()) || (peek() == '.' && isDecimal(peek(1)))) return scanNumber();
  if (peek() == '"' || peek() == '\'') return scanString();
  if (peek() == '$' && isDecimal(peek(1))) {
    for (++at_; isDecimal(peek());) ++at_;
    return K::PhysicalQubit;
  }
  at_ = endOfName(at_);
  return at_ > start_ ? scanWord() : scanSymbol();
}

std::size_t Lexer::endOfName(std::size_t from) const {
  while (from < text_.size()) {
    if (isLetter(text_[from]) || isDecimal(text_[from])) {
      ++from;
      continue;
    }
    if (static_cast<unsigned char>(text_[from]) < 0x80) break;
    const std::optional<Character> character = firstCharacter(text_.substr(from));
    if (!character || !isLetterBeyondAscii(character->code)) break;
    from += character->length;
  }
  return from;
}

TokenKind Lexer::scanWord() {
  static const auto words = [] {
    std::unordered_map<std::string_view, TokenKind> table;
    for (const Spelling& word : kWords) table.emplace(word.text, word.kind);
    return table;
  }();
  if (at_ - start_ == 1) return K::Name;
  const auto found = words.find(scanned().text());
  const TokenKind kind = found != words.end() ? found->second : K::Name;
  if (version_ == Version::Two) return kind <= K::Opaque ? kind : K::Name;
  if (kind == K::Name) refusePulses(scanned());
  return kind == K::Opaque ? K::Name : kind;
}

void Lexer::skipDigits(bool (*isDigit)(char)) {
  while (isDigit(peek()) || (peek() == '_' && isDigit(peek(1)))) ++at_;
}

TokenKind Lexer::scanNumber() {
  TokenKind kind = K::Integer;
  if (peek() == '0' && std::string_view("xXbBo").find(peek(1)) != std::string_view::npos &&
      isHexadecimal(peek(2))) {
    at_ += 2;
    skipDigits(isHexadecimal);
  } else {
    skipDigits(isDecimal);
    if (peek() == '.') {
      kind = K::Real;
      ++at_;
      skipDigits(isDecimal);
    }
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && isDecimal(peek(1 + sign))) {
      kind = K::Real;
      at_ += 1 + sign;
      skipDigits(isDecimal);
    }
  }
  if (at_ - start_ > kMaxLiteralDigits)
    fail(Code::Limit, scanned(),
         "this number has more than " + std::to_string(kMaxLiteralDigits) + " digits");
  return version_ == Version::Three ? scanUnit(kind) : kind;
}

/// What a number is, with any `im` or unit of time that follows it.
TokenKind Lexer::scanUnit(TokenKind number) {
  std::size_t begin = at_;
  while (begin < text_.size() && (text_[begin] == ' ' || text_[begin] == '\t')) ++begin;
  const std::size_t end = endOfName(begin);
  const std::string_view unit = text_.substr(begin, end - begin);
  if (unit.empty() || !isOneOf(unit, {"im", "dt", "ns", "us", "µs", "μs", "ms", "s"})) return number;
  at_ = end;
  return unit == "im" ? K::Imaginary : K::Time;
}

TokenKind Lexer::scanString() {
  const char quote = text_[at_++];
  while (at_ < text_.size() && peek() != quote && peek() != '\n') ++at_;
  if (peek() != quote) fail(Code::Syntax, scanned(), "this string is not closed on its line");
  ++at_;
  return K::String;
}

TokenKind Lexer::scanSymbol() {
  const std::string_view rest = text_.substr(at_);
  for (const Spelling& symbol : kSymbols) {
    if (symbol.text.front() != rest.front() || !rest.starts_with(symbol.text)) continue;
    at_ += symbol.text.size();
    if (canCompound(symbol.kind) && peek() == '=') {
      ++at_;
      return K::CompoundAssign;
    }
    return symbol.kind == K::BitXor && version_ == Version::Two ? K::Power : symbol.kind;
  }
  const Character character = firstCharacter(rest).value_or(Character{0, 1});
  at_ += character.length;
  fail(Code::Syntax, scanned(),
       character.code < ' ' ? "unexpected control character"
                            : "unexpected character " + ticked(scanned().text()),
       character.code == '#' ? "a comment starts with `//`" : "");
}

Version versionOf(const SourceFile& file) {
  Lexer lexer(file, Version::Two);
  Token token = lexer.next();
  if (token.kind == K::OpenQasm) return statedVersion(lexer.next());
  for (bool startsStatement = true; token.kind != K::End; token = lexer.next()) {
    const std::string_view text = token.span.text();
    if (token.kind == K::String && text.find("stdgates.inc") != std::string_view::npos) return Version::Three;
    if (token.kind == K::Opaque) return Version::Two;
    if (token.kind == K::Assign || token.kind == K::At || token.kind == K::PhysicalQubit ||
        token.kind == K::Pragma) {
      return Version::Three;
    }
    if (startsStatement && token.kind == K::Name) {
      if (Lexer(file, Version::Three, token.span.begin).next().kind != K::Name) return Version::Three;
    }
    startsStatement = token.kind == K::Semicolon || token.kind == K::OpenBrace || token.kind == K::CloseBrace;
  }
  return Version::Two;
}

std::string_view spellingOf(TokenKind kind) {
  const auto matches = [&](const Spelling& spelling) { return spelling.kind == kind; };
  if (const auto* word = std::find_if(kWords.begin(), kWords.end(), matches); word != kWords.end())
    return word->text;
  const auto* symbol = std::find_if(kSymbols.begin(), kSymbols.end(), matches);
  return symbol != kSymbols.end() ? symbol->text : std::string_view();
}

TokenKind operatorOf(const Token& compoundAssignment) {
  std::string_view text = compoundAssignment.span.text();
  text.remove_suffix(1);
  return std::find_if(kSymbols.begin(), kSymbols.end(),
                      [&](const Spelling& symbol) { return symbol.text == text; })
      ->kind;
}

}  // namespace pqm::qasm
