#include "semantics/syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

#include "semantics/source/diagnostic.hpp"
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
    {"==", K::Equal}, {"=", K::Assign}, {"!=", K::NotEqual}, {"!", K::Bang}, {"<=", K::LessOrEqual},
    {"<", K::Less}, {">=", K::GreaterOrEqual}, {">", K::Greater}, {"++", K::Concat}, {"+", K::Plus},
    {"->", K::Arrow}, {"-", K::Minus}, {"*", K::Star}, {"/", K::Slash}, {"%", K::Percent}, {"^", K::Caret},
    {"||", K::Or}, {"&&", K::And}, {"\\", K::Backslash}, {"@", K::At, kPq}, {"$", K::Dollar, kPq},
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

std::string adviceOn(char32_t code) {
  switch (code) {
    case U'#': return "a comment starts with `--`";
    case U'&': return "write `&&` for \"and\"";
    case U'|': return "write `||` for \"or\", and `,` between the arms of a `case`";
    case U'@':
    case U'$': return "this belongs to QuRA's language, which is read from files that end in `.pq`";
    case U'–':
    case U'—': return "this is a typeset dash: write `-` to subtract, or `--` to start a comment";
    case U'\'':
    case U'‘':
    case U'’':
    case U'“':
    case U'”': return "write a path between plain double quotes: \"file.pqm\"";
    case U'…': return "write a range as `a..b`";
    case U'→': return "write `-o` in a function type, and `=>` in a `case`";
    case U'≠': return "write `!=`";
    case U'÷': return "write `/`";
    case U'²':
    case U'³': return "write a power as `n^2`";
    case U'\uFFFD': return "the file was damaged by a change of encoding; type the character again";
    default: return {};
  }
}

/// `U+00E9`.
std::string unicodeName(char32_t code) {
  std::string digits;
  for (; code != 0 || digits.size() < 4; code /= 16) digits += "0123456789ABCDEF"[code % 16];
  return "U+" + std::string(digits.rbegin(), digits.rend());
}

class Lexer {
 public:
  Lexer(const SourceFile& file, Language language) : file_(file), text_(file.text()), language_(language) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    for (skipLayout(); offset_ < text_.size(); skipLayout()) {
      start_ = offset_;
      const bool inColumnOne = offset_ == 0 || text_[offset_ - 1] == '\n';
      const TokenKind kind = scan();
      if (language_ == Language::Pq && inColumnOne) tokens.push_back({TokenKind::Margin, scanned()});
      tokens.push_back({kind, scanned()});
    }
    const std::uint32_t end = tokens.empty() ? 0 : tokens.back().span.end;
    tokens.push_back({TokenKind::End, {&file_, end, end}});
    return tokens;
  }

 private:
  std::string_view rest() const { return text_.substr(offset_); }
  Character current() const { return firstCharacter(rest()).value_or(Character{0, 1}); }
  char32_t byteAhead(std::size_t distance) const {
    return offset_ + distance < text_.size() ? static_cast<unsigned char>(text_[offset_ + distance]) : 0;
  }
  Span scanned() const {
    return {&file_, static_cast<std::uint32_t>(start_), static_cast<std::uint32_t>(offset_)};
  }

  void skipLayout() {
    while (true) {
      offset_ = std::min(text_.find_first_not_of(" \t\n", offset_), text_.size());
      if (rest().starts_with("--")) {
        offset_ = std::min(text_.find('\n', offset_), text_.size());
      } else if (language_ == Language::Pq && rest().starts_with("{-")) {
        skipBlockComment();
      } else {
        return;
      }
    }
  }

  void skipBlockComment() {
    start_ = offset_;
    offset_ += 2;
    const std::size_t close = text_.find("-}", offset_);
    if (close == std::string_view::npos) fail(Code::Syntax, scanned(), "this comment has no closing `-}`");
    offset_ = close + 2;
  }

  TokenKind scan() {
    const char32_t code = current().code;
    if (startsName(code)) return scanWord();
    if (isDigit(code)) return scanNumber();
    if (code == '"') return scanString();
    return scanSymbol();
  }

  TokenKind scanWord() {
    for (Character next = current(); continuesName(next.code); next = current()) offset_ += next.length;
    const std::string_view word = scanned().text();
    for (const Spelling& reserved : kWords) {
      if (reserved.text == word && reserved.belongsTo(language_)) return reserved.kind;
    }
    return TokenKind::Name;
  }

  /// Skips a mark of the given length and the digits after it, if there are any.
  bool skipDigitsAfter(std::size_t mark) {
    if (!isDigit(byteAhead(mark))) return false;
    offset_ += mark;
    while (isDigit(byteAhead(0))) ++offset_;
    return true;
  }

  TokenKind scanNumber() {
    skipDigitsAfter(0);
    TokenKind kind = TokenKind::Natural;
    if (language_ == Language::Pqm) {
      if (byteAhead(0) == '.' && skipDigitsAfter(1)) kind = TokenKind::Real;
      const bool hasExponent = byteAhead(0) == 'e' || byteAhead(0) == 'E';
      const bool hasSign = byteAhead(1) == '-' || byteAhead(1) == '+';
      if (hasExponent && skipDigitsAfter(hasSign ? 2 : 1)) kind = TokenKind::Real;
    }
    if (offset_ - start_ > kMaxLiteralDigits) {
      fail(Code::Limit, scanned(),
           "this number has more than " + std::to_string(kMaxLiteralDigits) + " digits");
    }
    return kind;
  }

  TokenKind scanString() {
    offset_ = std::min(text_.find_first_of("\"\n", offset_ + 1), text_.size());
    if (byteAhead(0) != '"') fail(Code::Syntax, scanned(), "this string has no closing `\"` on its line");
    ++offset_;
    return TokenKind::String;
  }

  TokenKind scanSymbol() {
    for (const Spelling& symbol : kSymbols) {
      if (!rest().starts_with(symbol.text) || !symbol.belongsTo(language_)) continue;
      offset_ += symbol.text.size();
      return symbol.kind;
    }
    const auto [code, length] = current();
    offset_ += length;
    const bool isControl = code < ' ' || (code >= 0x7F && code < 0xA0);
    std::string shown = isControl ? unicodeName(code) : ticked(scanned().text());
    if (!isControl && code >= 0x80) shown += " (" + unicodeName(code) + ")";
    fail(Code::Syntax, scanned(), "unexpected character " + shown, adviceOn(code));
  }

  const SourceFile& file_;
  std::string_view text_;
  Language language_;
  std::size_t start_ = 0;
  std::size_t offset_ = 0;
};

}  // namespace

std::vector<Token> tokenize(const SourceFile& file, Language language) { return Lexer(file, language).run(); }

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
