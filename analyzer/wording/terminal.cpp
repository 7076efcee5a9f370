#include "analyzer/wording/terminal.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "semantics/source/text.hpp"

namespace pqm {
namespace {

struct CodeRange {
  char32_t first;
  char32_t last;
};

constexpr char32_t kReplacement = 0xFFFD;

// clang-format off
constexpr std::array<CodeRange, 4> kControls{{
    {0x00, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}}};
constexpr std::array<CodeRange, 9> kZeroWidth{{
    {0x0300, 0x036F}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0x200B, 0x200F}, {0x20D0, 0x20FF},
    {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F}, {0xFEFF, 0xFEFF}}};
constexpr std::array<CodeRange, 11> kWide{{
    {0x1100, 0x115F}, {0x2E80, 0x303E}, {0x3041, 0xA4CF}, {0xAC00, 0xD7A3}, {0xF900, 0xFAFF},
    {0xFE30, 0xFE6F}, {0xFF01, 0xFF60}, {0xFFE0, 0xFFE6}, {0x1F300, 0x1F6FF}, {0x1F900, 0x1FAFF},
    {0x20000, 0x3FFFD}}};
// clang-format on

bool isIn(std::span<const CodeRange> ranges, char32_t code) {
  return std::any_of(ranges.begin(), ranges.end(),
                     [&](const CodeRange& range) { return range.first <= code && code <= range.last; });
}

/// Removes the first character, and gives what is shown for it.
char32_t takePrintable(std::string_view& text) {
  const Character character = firstCharacter(text).value_or(Character{kReplacement, 1});
  text.remove_prefix(character.length);
  if (character.code == '\t') return ' ';
  return isIn(kControls, character.code) ? kReplacement : character.code;
}

}  // namespace

std::string Palette::operator()(Style style, std::string_view text) const {
  constexpr std::array<std::string_view, 7> kCodes{"0", "1", "2", "32", "33", "1;31", "36"};
  if (!colours_ || style == Style::Plain || text.empty()) return printable(text);
  return "\x1B[" + std::string(kCodes[static_cast<std::size_t>(style)]) + "m" + printable(text) + "\x1B[0m";
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) appendUtf8(shown, takePrintable(text));
  return shown;
}

std::size_t startOfCharacterAt(std::string_view text, std::size_t offset) {
  offset = std::min(offset, text.size());
  while (offset > 0 && offset < text.size() && (static_cast<unsigned char>(text[offset]) & 0xC0U) == 0x80U)
    --offset;
  return offset;
}

std::size_t displayWidth(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const char32_t code = takePrintable(text);
    if (!isIn(kZeroWidth, code)) width += isIn(kWide, code) ? 2 : 1;
  }
  return width;
}

std::vector<std::string> wrapped(std::string_view text, std::size_t width) {
  std::vector<std::string> lines(1);
  for (std::size_t start = 0, used = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start + 1), text.size());
    std::string_view word = text.substr(start, end - start);
    if (used > 0 && used + displayWidth(word) > width) {
      lines.emplace_back();
      word.remove_prefix(1);
      used = 0;
    }
    lines.back() += word;
    used += displayWidth(word);
    start = end;
  }
  return lines;
}

}  // namespace pqm
