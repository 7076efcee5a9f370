#pragma once

#include <cstdint>

namespace pqm::syntax {

/// How tightly a `.pqm` operator binds, loosest first.
enum class Precedence : std::uint8_t {
  Or,
  And,
  Not,
  Comparison,
  List,
  Range,
  BitOr,
  BitAnd,
  Shift,
  Sum,
  Product,
  Negation,
  Power,
  Atom
};

constexpr Precedence tighterThan(Precedence precedence) {
  return static_cast<Precedence>(static_cast<int>(precedence) + 1);
}

}  // namespace pqm::syntax
