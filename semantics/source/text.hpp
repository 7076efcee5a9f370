#pragma once

// Characters, and the pieces that messages are written with.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "semantics/source/language.hpp"
#include "semantics/source/source_file.hpp"

namespace pqm {

struct Character {
  char32_t code;
  /// In bytes.
  std::size_t length;
};

/// The character that `text` starts with; nothing if that is not valid UTF-8.
std::optional<Character> firstCharacter(std::string_view text);
void appendUtf8(std::string& text, char32_t code);

/// `U+00E9`.
std::string unicodeName(char32_t code);

/// Source text without its comments, and with one space for each run of layout.
std::string onOneLine(Span span, Language language = Language::Pqm);

/// Text between backticks, for a message. Long text is cut short.
std::string ticked(std::string_view text);
inline std::string ticked(Span span) { return ticked(onOneLine(span)); }
/// For a path that stands bare in a message, where a backtick of its own would begin a quotation.
std::string tickedIfAmbiguous(std::string_view text);

/// "1 qubit", "2 qubits".
inline std::string counted(std::size_t number, std::string_view noun) {
  return std::to_string(number) + " " + std::string(noun) + (number == 1 ? "" : "s");
}

/// Outside ASCII, every character counts as a letter but controls, punctuation, symbols and pictures.
bool isLetterBeyondAscii(char32_t code);

/// Names a character that makes `name` look like another name; empty if it has none.
std::string adviceOnLookalike(std::string_view name);

inline bool isCapitalised(std::string_view name) {
  return !name.empty() && name.front() >= 'A' && name.front() <= 'Z';
}

}  // namespace pqm
