// Takes    a term of a sum, or a bound, with conditions and roundings that keep it from a closed form.
// Gives    a formula without them that is at least as large.
// Sound if the term has no series of its own, in which one condition could have both truths.

#include "constraints/series/smoothing.hpp"

#include <optional>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra::guess {

Expr withConditionsUnknown(Expr value, Symbol index) {
  const auto rule = [&](const Atom& atom, Rewriter& self) -> std::optional<Expr> {
    if (atom.kind != Atom::Kind::Choice || !atom.condition.traits().mentions(index)) return std::nullopt;
    const Expr either = unknown(freshSymbol("irregular"), {Expr(index)}, Expr(1));
    return choose(atLeast(either, 1), self(atom.operands[0]), self(atom.operands[1]));
  };
  return Rewriter([&](const Traits& traits) { return traits.mentions(index); }, rule)(value);
}

Expr withoutRounding(Expr value, Symbol index, Cond facts) {
  for (const Atom* atom : deepestFactorsFirst(value)) {
    if (atom->kind != Atom::Kind::Quotient || !atom->traits.mentions(index) ||
        atom->operands[1].terms().size() != 1)
      continue;
    const Term& divisor = atom->operands[1].terms()[0];
    const Atom* exponential = Expr(Term{divisor.monomial, 1}).atom();
    const std::optional<Linear> parts = linearIn(value, *atom);
    if (!parts || exponential == nullptr || !exponential->isPowerOfConstant()) continue;
    if (!proves(facts, atLeast(atom->operands[0], 0) && atLeast(atom->operands[1], 1))) continue;
    const Expr exact = scaled(atom->operands[0] * power(exponential->operands[0], -exponential->operands[1]),
                              1 / divisor.coefficient);
    const Expr subtracted = termsWhere(-parts->slope, [](const Term& term) { return term.coefficient > 0; });
    value = parts->intercept + parts->slope * exact + subtracted;
  }
  return value;
}

Expr withoutSmallFractions(Expr bound, Cond facts) {
  Expr result;
  for (const Term& term : bound.terms()) {
    Expr kept(term);
    for (const Factor& factor : term.monomial->factors) {
      const bool isSmall =
          factor.atom->isPowerOfConstant() && proves(facts, atMost(factor.atom->operands[1], 0));
      if (isSmall) kept = replaceFactor(kept, *factor.atom, term.coefficient > 0 ? 1 : 0);
    }
    result += kept;
  }
  return result;
}

}  // namespace pqm::algebra::guess
