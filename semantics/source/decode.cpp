#include "semantics/source/decode.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xFFFD;

enum class ByteOrder : std::uint8_t { LittleEndian, BigEndian };

std::optional<ByteOrder> utf16Order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return ByteOrder::LittleEndian;
  if (bytes.starts_with("\xFE\xFF")) return ByteOrder::BigEndian;
  // With no mark, it shows in the zero half of the ASCII character that any program starts with.
  if (bytes.size() < 2 || bytes.size() % 2 != 0 || (bytes[0] == 0) == (bytes[1] == 0)) return std::nullopt;
  return bytes[0] == 0 ? ByteOrder::BigEndian : ByteOrder::LittleEndian;
}

std::string fromUtf16(std::string_view bytes, ByteOrder order) {
  const auto unitAt = [&](std::size_t offset) -> char32_t {
    if (offset + 1 >= bytes.size()) return kReplacement;
    const char32_t first = static_cast<unsigned char>(bytes[offset]);
    const char32_t second = static_cast<unsigned char>(bytes[offset + 1]);
    return order == ByteOrder::BigEndian ? (first << 8U) | second : (second << 8U) | first;
  };
  const auto isHigh = [](char32_t unit) { return (unit & 0xFC00U) == 0xD800; };
  const auto isLow = [](char32_t unit) { return (unit & 0xFC00U) == 0xDC00; };
  std::string text;
  for (std::size_t offset = 0; offset < bytes.size(); offset += 2) {
    char32_t code = unitAt(offset);
    if (isHigh(code) && isLow(unitAt(offset + 2))) {
      offset += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unitAt(offset) & 0x3FFU);
    }
    appendUtf8(text, code < 0x10000 && (isHigh(code) || isLow(code)) ? kReplacement : code);
  }
  return text;
}

char32_t fromWindows1252(char byte) {
  // Where it differs from Latin-1, which is the start of Unicode.
  constexpr std::u32string_view kFrom0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kFrom0x80.size() == 0x20);
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? kFrom0x80[code - 0x80U] : code;
}

/// Byte order marks, soft hyphens, zero-width spaces, direction marks, and the end-of-file mark of DOS.
bool isInvisible(char32_t code) {
  return U"\uFEFF\u00AD\u200B\u200E\u200F\u2060\x1A"sv.find(code) != std::u32string_view::npos;
}

char32_t plainForm(char32_t code) {
  const auto isOneOf = [&](std::u32string_view codes) {
    return codes.find(code) != std::u32string_view::npos;
  };
  if (code >= ' ' && code < 0x80) return code;
  if ((code >= 0x2000 && code <= 0x200A) || isOneOf(U"\f\v\u00A0\u202F\u205F\u3000")) return ' ';
  if (isOneOf(U"\u2212\u2010\u2011")) return '-';
  if (isOneOf(U"\u00D7\u2217\u22C5\u00B7")) return '*';
  // The full-width forms of ASCII, which East Asian keyboards type.
  if (code >= U'！' && code <= U'～') return code - U'！' + '!';
  return code;
}

std::string normalise(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  bool inString = false;
  while (!bytes.empty()) {
    const auto* const plainEnd = std::find_if_not(bytes.begin(), bytes.end(), [&](char byte) {
      return (byte >= ' ' && byte <= '~' && byte != '"') || byte == '\t' || (byte == '\n' && !inString);
    });
    text.append(bytes.begin(), plainEnd);
    bytes = {plainEnd, bytes.end()};
    if (bytes.empty()) break;
    auto [code, length] = firstCharacter(bytes).value_or(Character{fromWindows1252(bytes.front()), 1});
    if (bytes.starts_with("\r\n")) length = 2;
    bytes.remove_prefix(length);
    if (code == '\r' || code == 0x2028 || code == 0x2029) code = '\n';
    inString = code != '\n' && inString != (code == '"');
    if (!isInvisible(code)) appendUtf8(text, inString ? code : plainForm(code));
  }
  return text;
}

}  // namespace

std::string readBytes(const std::string& path, Span requestedAt, std::size_t mostBytes) {
  const auto refuse = [&] {
    const std::string cause = std::generic_category().message(errno);
    fail(Code::Io, requestedAt, "cannot read " + ticked(path) + ": " + cause,
         path.find('\\') != std::string::npos ? "write `/` between the folders of a path" : "");
  };
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (file == nullptr) refuse();

  std::string bytes;
  std::array<char, 16384> chunk{};
  // One chunk past the limit is enough for `decode` to refuse, and a device may never end.
  while (bytes.size() <= mostBytes && std::feof(file.get()) == 0) {
    bytes.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
    if (std::ferror(file.get()) != 0) refuse();
  }
  return bytes;
}

std::string readImported(const std::string& path, Span requestedAt, std::size_t mostBytes) {
  // Reading says better what is wrong with a path that cannot even be looked up.
  std::error_code ignored;
  if (std::filesystem::is_other(path, ignored))
    fail(Code::Io, requestedAt, "cannot read " + ticked(path) + ": it is not a regular file");
  return readBytes(path, requestedAt, mostBytes);
}

std::string decode(std::string_view name, std::string_view bytes, Span requestedAt, std::size_t mostBytes) {
  if (bytes.size() > mostBytes) {
    fail(Code::Limit, requestedAt,
         ticked(name) + " is larger than " + std::to_string(mostBytes >> 20U) + " MiB");
  }
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    fail(Code::Io, requestedAt, ticked(name) + " is encoded as UTF-32", "save it as UTF-8");
  }
  const std::optional<ByteOrder> order = utf16Order(bytes);
  std::string text = order ? normalise(fromUtf16(bytes, *order)) : normalise(bytes);
  // A byte order mark that an editor took for Windows-1252 and saved as text.
  constexpr std::string_view kMisreadMark = "ï»¿";
  if (text.starts_with(kMisreadMark)) text.erase(0, kMisreadMark.size());
  if (text.find('\0') != std::string::npos) {
    fail(Code::Io, requestedAt, ticked(name) + " is not a text file: it holds zero bytes");
  }
  return text;
}

}  // namespace pqm
