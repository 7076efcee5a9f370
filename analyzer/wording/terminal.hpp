#pragma once

// Text as a terminal shows it.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pqm {

enum class Style : std::uint8_t { Plain, Strong, Faint, Good, Caution, Bad, Pointer };

class Palette {
 public:
  explicit Palette(bool colours) : colours_(colours) {}

  /// The text made `printable`, and styled if there are colours.
  std::string operator()(Style style, std::string_view text) const;

 private:
  bool colours_;
};

/// Valid UTF-8 that cannot move the cursor or reorder a line: a tab becomes a space, and any other control
/// character or stray byte becomes U+FFFD.
std::string printable(std::string_view text);

/// The last place at or before `offset` at which the text can be cut without splitting a character.
std::size_t startOfCharacterAt(std::string_view text, std::size_t offset);

/// The columns that text takes once it is `printable`: two for a wide character, none for a combining one.
std::size_t displayWidth(std::string_view text);

/// The columns that a report keeps to.
inline constexpr std::size_t kTerminalWidth = 120;

/// Cuts text at spaces into lines of at most `width` columns. A longer word has a line to itself.
std::vector<std::string> wrapped(std::string_view text, std::size_t width);

}  // namespace pqm
