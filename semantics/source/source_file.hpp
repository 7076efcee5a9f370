#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pqm {

/// A place in a file as editors count it: from 1, and columns in characters.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// The text of one input, as valid UTF-8 with `\n` line ends.
class SourceFile {
 public:
  SourceFile(std::string name, std::string text);

  /// The path as the user gave it, or the flag that the text came from.
  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }
  Position positionOf(std::uint32_t offset) const;
  /// A line without its line end.
  std::string_view line(std::uint32_t number) const;

 private:
  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> lineStarts_;
};

/// The bytes [begin, end) of a file. Built-in code has no file.
struct Span {
  const SourceFile* file = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  Position start() const { return file != nullptr ? file->positionOf(begin) : Position{}; }
  std::string_view text() const {
    return file != nullptr ? std::string_view(file->text()).substr(begin, end - begin) : std::string_view();
  }
  Span to(const Span& last) const { return {file, begin, last.end}; }
  bool operator==(const Span&) const = default;
};

}  // namespace pqm
