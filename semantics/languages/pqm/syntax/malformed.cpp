#include "semantics/languages/pqm/syntax/malformed.hpp"

#include <string>

#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::syntax {
namespace {

std::string adviceOnCharacter(char32_t code) {
  switch (code) {
    case U'#': return "a comment starts with `--`";
    case U'@':
    case U'$': return "this belongs to QuRA's language, which is read from files that end in `.pq`";
    case U'–':
    case U'—': return "this is a typeset dash: write `-` to subtract, or `--` to start a comment";
    case U'\'':
    case U'‘':
    case U'’':
    case U'“':
    case U'”': return "only a path is quoted, and with plain double quotes: \"file.pqm\"";
    case U'`': return "this may be left over from Markdown; remove it";
    case U'\x1B': return "this starts one of a terminal's colour codes; save the text without them";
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

/// Whether the character before is what Windows-1252 makes of the first byte of `λ`, `≤`, `×` or the like.
bool followsMisreadByte(Span span) {
  const std::string_view before = std::string_view(span.file->text()).substr(0, span.begin);
  return before.ends_with("Î") || before.ends_with("â") || before.ends_with("Â") || before.ends_with("Ã");
}

[[noreturn]] void failStray(Span span) {
  const char32_t code = firstCharacter(span.text()).value_or(Character{0, 1}).code;
  const bool isControl = code < ' ' || (code >= 0x7F && code < 0xA0);
  std::string shown = isControl ? unicodeName(code) : ticked(span.text());
  if (!isControl && code >= 0x80) shown += " (" + unicodeName(code) + ")";
  fail(Code::Syntax, span, "unexpected character " + shown,
       code >= 0x80 && followsMisreadByte(span)
           ? "this looks like UTF-8 that was opened as Windows-1252 and saved again; type the character again"
           : adviceOnCharacter(code));
}

}  // namespace

void failMalformed(const Token& token) {
  const Span span = token.span;
  switch (token.kind) {
    case TokenKind::OpenString: fail(Code::Syntax, span, "this string has no closing `\"` on its line");
    case TokenKind::OpenComment:
      fail(Code::Syntax, {span.file, span.begin, span.begin + 2}, "this comment has no closing `-}`");
    case TokenKind::GroupedNumber:
      fail(Code::Syntax, span, "a number has no `_` between its digits",
           "write it as in `1000000` or `10^6`");
    case TokenKind::LongNumber:
      fail(Code::Limit, span, "this number has more than " + std::to_string(kMaxLiteralDigits) + " digits");
    case TokenKind::PastTokenLimit:
      fail(Code::Limit, span,
           "the file has more than " + std::to_string(kMaxTokens) + " names, numbers and symbols",
           "write what repeats as a loop, or give a long list of gates as OpenQASM");
    default: failStray(span);
  }
}

}  // namespace pqm::syntax
