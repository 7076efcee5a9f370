#include "semantics/source/text.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace pqm {
namespace {

// clang-format off
constexpr auto kNonLetters = std::to_array<std::pair<char32_t, char32_t>>({
    {0x80, 0xA9}, {0xAB, 0xB4}, {0xB6, 0xB9}, {0xBB, 0xBF}, {0xD7, 0xD7}, {0xF7, 0xF7}, {0x37E, 0x37E},
    {0x2000, 0x207F}, {0x20A0, 0x20CF}, {0x2150, 0x2BFF}, {0x2E00, 0x2E7F}, {0x3000, 0x3004},
    {0x3008, 0x303F}, {0xE000, 0xF8FF}, {0xFE00, 0xFE6F}, {0xFF00, 0xFF20}, {0xFF3B, 0xFF40}, {0xFF5B, 0xFF65},
    {0xFFE0, 0xFFFF}, {0x1F000, 0x1FFFF}, {0xE0000, 0x10FFFF},
});
// clang-format on

bool continuesCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace

std::optional<Character> firstCharacter(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return Character{lead, 1};
  if (lead < 0xC0 || lead > 0xF4) return std::nullopt;

  const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (text.size() < length) return std::nullopt;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!continuesCharacter(byte)) return std::nullopt;
    code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, 0x10000};
  const bool isSurrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kLeastOfLength[length] || code > 0x10FFFF || isSurrogate) return std::nullopt;
  return Character{code, length};
}

void appendUtf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned trailing = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
  for (unsigned i = trailing; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

std::string unicodeName(char32_t code) {
  std::string digits;
  for (; code != 0 || digits.size() < 4; code /= 16) digits += "0123456789ABCDEF"[code % 16];
  return "U+" + std::string(digits.rbegin(), digits.rend());
}

std::string adviceOnLookalike(std::string_view name) {
  constexpr std::u32string_view kGreekAndCyrillicTwins = U"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеіјорсѕух";
  std::string advice;
  bool isOfAnotherScript = false;
  while (const std::optional<Character> next = firstCharacter(name)) {
    const char32_t code = next->code;
    const auto shown = [&] { return ticked(name.substr(0, next->length)) + " (" + unicodeName(code) + ")"; };
    if (code >= 0x300 && code <= 0x36F)
      return "its accent is a separate character (" + unicodeName(code) + "); type the name again";
    if (code >= 0x1D400 && code <= 0x1D7FF) return shown() + " is a typeset letter; type the plain one";
    if (kGreekAndCyrillicTwins.find(code) != std::u32string_view::npos) {
      advice = shown() + " only looks like a Latin letter";
    } else {
      isOfAnotherScript |= code >= 0x80;
    }
    name.remove_prefix(next->length);
  }
  return isOfAnotherScript ? "" : advice;
}

bool isLetterBeyondAscii(char32_t code) {
  return std::none_of(kNonLetters.begin(), kNonLetters.end(),
                      [&](const auto& range) { return code >= range.first && code <= range.second; });
}

std::string onOneLine(Span span, Language language) {
  const std::string_view text = span.text();
  std::string line;
  bool gap = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view opening = text.substr(i, 2);
    const bool isBlockComment = language == Language::Qasm && opening == "/*";
    if (isBlockComment) i = std::min(text.find("*/", i + 2), text.size() - 1) + 1;
    if (opening == (language == Language::Qasm ? "//" : "--")) i = std::min(text.find('\n', i), text.size());
    if (isBlockComment || i == text.size() || text[i] == ' ' || text[i] == '\t' || text[i] == '\n') {
      gap = !line.empty();
      continue;
    }
    if (gap) line += ' ';
    gap = false;
    line += text[i];
  }
  return line;
}

std::string ticked(std::string_view text) {
  constexpr std::size_t kLongest = 160;
  std::size_t kept = std::min(text.size(), kLongest);
  while (kept > 0 && kept < text.size() && continuesCharacter(text[kept])) --kept;
  const std::string shown = std::string(text.substr(0, kept)) + (kept < text.size() ? "..." : "");
  std::string fence = "`";
  while (shown.find(fence) != std::string::npos) fence += '`';
  const char* padding = fence.size() > 1 ? " " : "";
  return fence + padding + shown + padding + fence;
}

std::string tickedIfAmbiguous(std::string_view text) {
  return text.find('`') == std::string_view::npos ? std::string(text) : ticked(text);
}

}  // namespace pqm
