// Changes to bytes seldom get past a parser. Most mutations here move whole words, bracketed groups and lines
// of the input instead, so that they reach the passes behind it.

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace pqm::fuzz {
namespace {

using Pieces = std::vector<std::string_view>;

bool isInWord(char byte) { return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_'; }
bool isOperator(char byte) { return std::string_view("+-*/%^<>").find(byte) != std::string_view::npos; }
bool isInLine(char byte) { return byte != '\n'; }

Pieces runsOf(std::string_view text, bool (*belongs)(char)) {
  Pieces runs;
  for (const auto* start = std::find_if(text.begin(), text.end(), belongs); start != text.end();) {
    const auto* const end = std::find_if_not(start, text.end(), belongs);
    runs.emplace_back(start, end);
    start = std::find_if(end, text.end(), belongs);
  }
  return runs;
}

/// What stands between each pair of brackets.
Pieces groupsOf(std::string_view text) {
  Pieces groups;
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(' || text[i] == '[' || text[i] == '{') starts.push_back(i + 1);
    if ((text[i] != ')' && text[i] != ']' && text[i] != '}') || starts.empty()) continue;
    groups.push_back(text.substr(starts.back(), i - starts.back()));
    starts.pop_back();
  }
  return groups;
}

std::string mutated(std::string_view text, std::mt19937& random) {
  const auto below = [&](std::size_t count) { return static_cast<std::size_t>(random()) % count; };
  const auto replace = [&](const Pieces& targets, const Pieces& sources) {
    std::string result(text);
    if (targets.empty() || sources.empty()) return result;
    const std::string_view target = targets[below(targets.size())];
    return result.replace(static_cast<std::size_t>(target.data() - text.data()), target.size(),
                          sources[below(sources.size())]);
  };
  const Pieces words = runsOf(text, isInWord);
  const Pieces lines = runsOf(text, isInLine);
  switch (below(8)) {
    case 0: return replace(words, words);
    case 1: {
      // A word of one character is mostly a number or a size.
      Pieces numbers = words;
      std::erase_if(numbers, [](std::string_view word) { return word.size() > 1; });
      return replace(numbers, {"0", "1", "2", "7", "64", "65536", "4294967296", "9223372036854775807",
                               "18446744073709551616"});
    }
    case 2: return replace(runsOf(text, isOperator), {"+", "-", "*", "/", "%", "^", "<", "=="});
    case 3: return replace(groupsOf(text), groupsOf(text));
    case 4: return replace(groupsOf(text), words);
    case 5: return replace(lines, lines);
    case 6: return replace(lines, {""});
    default: {
      Pieces starts = lines;
      for (std::string_view& line : starts) line = line.substr(0, 0);
      return lines.empty() ? std::string()
                           : replace(starts, {std::string(lines[below(lines.size())]) + '\n'});
    }
  }
}

}  // namespace
}  // namespace pqm::fuzz

// NOLINTBEGIN(readability-identifier-naming): libFuzzer chooses the names.
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t mostBytes);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t mostBytes,
                                               unsigned seed) {
  if (seed % 3 == 0) return LLVMFuzzerMutate(data, size, mostBytes);
  std::mt19937 random(seed);
  const std::string text = pqm::fuzz::mutated({reinterpret_cast<const char*>(data), size}, random);
  if (text.empty() || text.size() > mostBytes) return LLVMFuzzerMutate(data, size, mostBytes);
  std::copy(text.begin(), text.end(), data);
  return text.size();
}
// NOLINTEND(readability-identifier-naming)
