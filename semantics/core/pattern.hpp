#pragma once

// The patterns of core terms, and the slots that they write.

#include <cstdint>
#include <variant>
#include <vector>

#include "semantics/source/source_file.hpp"

namespace pqm::core {

/// A variable: its position in the activation of the function that it belongs to.
enum class Slot : std::uint32_t {};

enum class Side : std::uint8_t { Left, Right };
enum class ListEnd : std::uint8_t { Front, Back };

struct Pattern;

namespace pattern {

/// `_` and `()`.
struct Ignore {};
/// Writes the slot. Binding a slot that is already in use is how `x = e;` assigns.
struct Bind {
  Slot slot;
};
struct Pair {
  const Pattern* first;
  const Pattern* second;
};
/// `[a, b, c]`.
struct List {
  std::vector<const Pattern*> elements;
};
/// `element :: rest`, or QuRA's `rest:element`.
struct Peel {
  ListEnd end;
  const Pattern* element;
  const Pattern* rest;
};
/// `Left p` and `Right p`.
struct Inject {
  Side side;
  const Pattern* payload;
};
/// Matches `inner`, and keeps a copy of the whole value so that its stated sizes can be checked.
struct Alias {
  Slot slot;
  const Pattern* inner;
};

}  // namespace pattern

struct Pattern {
  std::variant<pattern::Ignore, pattern::Bind, pattern::Pair, pattern::List, pattern::Peel, pattern::Inject,
               pattern::Alias>
      node;
  Span span;
};

}  // namespace pqm::core
