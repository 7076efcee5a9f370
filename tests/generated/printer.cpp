#include "tests/generated/printer.hpp"

#include <algorithm>
#include <array>
#include <sstream>

namespace pqm::generated {
namespace {

/// It has an operator or a keyword outside all brackets.
bool isLoose(std::string_view text) {
  int depth = 0;
  for (const char letter : text) {
    if (letter == '(' || letter == '[') ++depth;
    if (letter == ')' || letter == ']') --depth;
    if (depth == 0 && (letter == ' ' || letter == '.')) return true;
  }
  return false;
}

bool isDelimited(std::string_view before, std::string_view after) {
  constexpr std::array kOpeners{"(", "[", ", ", " = ", "if ", "then ", " in ", "requires "};
  constexpr std::array kClosers{")", "]", ",", ";", " {", " then", " else", " for"};
  return std::any_of(kOpeners.begin(), kOpeners.end(),
                     [&](const char* end) { return before.ends_with(end); }) &&
         std::any_of(kClosers.begin(), kClosers.end(),
                     [&](const char* start) { return after.starts_with(start); });
}

std::string spell(const Node& node) {
  std::string text;
  if (node.form == Node::Form::Sequence) {
    for (const Node& part : node.parts) text += (text.empty() ? "" : node.spelling) + spell(part);
    return text;
  }
  std::string_view rest = node.spelling;
  for (std::size_t hole = 0; (hole = rest.find('$')) != std::string_view::npos;) {
    const Node& part = node.parts.at(rest[hole + 1] - '0');
    text += rest.substr(0, hole);
    rest.remove_prefix(hole + 2);
    const std::string filling = spell(part);
    const bool needsBrackets = part.type < Type::Statement && isLoose(filling) && !isDelimited(text, rest);
    text += needsBrackets ? "(" + filling + ")" : filling;
  }
  return text.append(rest);
}

}  // namespace

std::string print(const Node& node) {
  std::istringstream flat(spell(node));
  std::string text;
  std::size_t depth = 0;
  for (std::string line; std::getline(flat, line);) {
    if (line.empty()) continue;
    if (line.front() == '}') --depth;
    text += std::string(2 * depth, ' ') + line + "\n";
    if (line.back() == '{') ++depth;
  }
  return text;
}

}  // namespace pqm::generated
