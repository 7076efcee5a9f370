#pragma once

// What the provers may assume about atoms. A law holds at every point, so adding one never loses a
// counterexample.

#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

struct Law {
  Cond premise;
  Cond conclusion;
};

struct Theory {
  /// The atoms asked about, and those that their laws brought in.
  std::vector<const Atom*> atoms;
  std::vector<Law> laws;
};

/// The laws of each atom in the conditions, and of each related pair. The cases of a `Max` or a `Choice`, and
/// the gaps between powers, are left to the caller.
Theory theoryOf(const std::vector<Cond>& conditions);

/// If `higher - lower >= gap`, then `base^higher >= base^gap * base^lower`.
Law powerGap(Expr base, Expr higher, Expr lower, const Integer& gap);

/// A power of a constant is a multiple of it, once the exponent is positive.
Law powerIsMultiple(const Atom& power);
/// A power of a constant is at least the first terms of its binomial expansion, up to `degree`.
Law powerOutgrowsPolynomial(const Atom& power, int degree);

}  // namespace pqm::algebra
