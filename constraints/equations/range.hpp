#pragma once

#include <cstdint>

#include "constraints/algebra/functions.hpp"

namespace pqm::algebra {

/// `index` runs over 0..count. Wherever the facts hold, `count` is a natural.
struct Range {
  Symbol index;
  Expr count;

  Cond contains() const { return less(Expr(index), count); }
  /// The iterations before the one at `index`.
  Range earlier() const { return {freshSymbol("j"), Expr(index)}; }
};

/// How the values over a range become one. Both start from 0.
enum class Fold : std::uint8_t { Sum, Maximum };

inline Fold foldOf(const Atom& binder) { return binder.kind == Atom::Kind::Sum ? Fold::Sum : Fold::Maximum; }

inline Expr combined(Fold fold, Expr left, Expr right) {
  return fold == Fold::Sum ? left + right : max(left, right);
}

/// The fold as it stands, with no closed form.
inline Expr unsolved(Fold fold, const Range& range, Expr body) {
  return (fold == Fold::Sum ? unsolvedSum : unsolvedMaximum)(range.index, range.count, body);
}

/// What a bound must be free of.
enum class Without : std::uint8_t { Unknowns, UnknownsAndBinders };

}  // namespace pqm::algebra
