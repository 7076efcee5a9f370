#include "semantics/source/source_file.hpp"

#include <algorithm>
#include <utility>

namespace pqm {

SourceFile::SourceFile(std::string name, std::string text) : name_(std::move(name)), text_(std::move(text)) {
  lineStarts_.push_back(0);
  for (std::uint32_t offset = 0; offset < text_.size(); ++offset) {
    if (text_[offset] == '\n') lineStarts_.push_back(offset + 1);
  }
}

Position SourceFile::positionOf(std::uint32_t offset) const {
  offset = std::min(offset, static_cast<std::uint32_t>(text_.size()));
  const auto next = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
  const auto startsCharacter = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; };
  const auto before = std::count_if(text_.begin() + *(next - 1), text_.begin() + offset, startsCharacter);
  return {static_cast<std::uint32_t>(next - lineStarts_.begin()), static_cast<std::uint32_t>(before + 1)};
}

std::string_view SourceFile::line(std::uint32_t number) const {
  const std::string_view rest = std::string_view(text_).substr(lineStarts_.at(number - 1));
  return rest.substr(0, rest.find('\n'));
}

}  // namespace pqm
