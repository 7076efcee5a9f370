#pragma once

// Z3's own non-linear arithmetic can square its numbers at every step, unchecked by any limit. So it is given
// each product as one more variable, and these linear laws about it. Like all laws, they hold at every point.

#include <vector>

#include "constraints/proof/laws.hpp"

namespace pqm::algebra {

/// A monomial as `factor * rest`.
struct Split {
  Expr factor;
  Expr rest;
};

/// The ways to take one atom out of a monomial that has several, and no indicator.
std::vector<Split> splitsOf(const Monomial& product);

/// The planes that touch `factor * rest` at a point. They fix it wherever either part has its value there.
std::vector<Law> tangentsAt(const Split& split, const Rational& factor, const Rational& rest);

/// That a comparison, or its opposite, still holds when both sides are multiplied by `factor`, an atom.
std::vector<Law> multiplesOf(Cond comparison, Expr factor);

}  // namespace pqm::algebra
