#include "tests/generated/tree.hpp"

#include <array>

namespace pqm::generated {

std::string_view nameOf(Construct construct) {
  // clang-format off
  constexpr std::array kNames{
      "loop", "dependent loop", "in-place walk", "zip", "index", "slice", "nested list", "comprehension",
      "list rebuilt", "list grows", "list shrinks", "split", "stated size", "list of numbers", "counter",
      "/ or %", "min or max", "power", "logarithm", "angle", "Bool parameter", "branch", "case on a list",
      "case on a sum", "call", "closure", "higher-order call", "box", "inverse", "controlled", "conditional",
      "adjoint, with_control", "circuit variable", "circuit as result", "gate item", "metric item",
      "unknown circuit", "ancilla", "measurement", "dynlift", "data in a list", "recursion on a number",
      "recursion on a list", "mutual recursion", "several calls", "recursion by halves", "accumulator",
      "repeat until success", "recursion for a value", "several ways to stop", "stop on two conditions",
      "recursion counting up", "entry at a constant", "results combined", "unknown argument",
      "cdiv", "isqrt, gcd, pow_mod", "|, & or xor", "<< or >>", "popcount or bit", "floor or ceil",
      "range with a step", "windows", "two generators", "filter", "while", "joined place", "And, Unand",
      "And inverted, controlled", "both sizes of a grid", "range split in two", "entry at a power of 2",
      "numbers peeled",
      "requires on a recursion", "threshold", "requires", "guard left out"};
  // clang-format on
  static_assert(kNames.size() == kConstructs);
  return kNames[static_cast<std::size_t>(construct)];
}

Node Node::as(Construct construct) const {
  Node marked = *this;
  marked.constructs.set(static_cast<std::size_t>(construct));
  return marked;
}

Constructs constructsOf(const Node& node) {
  Constructs all = node.constructs;
  for (const Node& part : node.parts) all |= constructsOf(part);
  return all;
}

}  // namespace pqm::generated
