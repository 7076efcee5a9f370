#include "constraints/proof/remainders.hpp"

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {
namespace {

bool provesAround(Symbol n, Expr divisor, Cond facts, Cond goal, Prover prover) {
  const Expr q(freshSymbol("quotient"));
  const Expr r(freshSymbol("remainder"));
  const auto holdsAt = [&](Expr value, Cond when) {
    Rewriter there = substituting({{n, value}});
    const Cond known = there(facts) && atLeast(divisor, 1) && when;
    return known.isFalse() || prover(known, simplify(there(goal), known));
  };
  // Dividends such as n - 2 change their quotient at the first few remainders, and are negative if q is 0.
  constexpr int kRemaindersApart = 3;
  for (int few = 0; few < kRemaindersApart; ++few) {
    if (!holdsAt(few, less(few, divisor)) || !holdsAt((q + 1) * divisor + few, less(few, divisor)))
      return false;
  }
  return prover(facts && atMost(divisor, 0), goal) &&
         holdsAt(q * divisor + r + kRemaindersApart, less(r + kRemaindersApart, divisor));
}

}  // namespace

bool provesByRemainder(Cond facts, Cond goal, Prover prover) {
  std::vector<const Atom*> divisions = atomsOf(goal);
  std::erase_if(divisions, [](const Atom* atom) {
    return atom->kind != Atom::Kind::Quotient || atom->operands[1].isConstant() ||
           !atom->operands[1].isPlainlyInteger();
  });
  if (divisions.size() < 2) return false;
  for (const Atom* division : divisions) {
    const Expr dividend = division->operands[0];
    const Expr divisor = division->operands[1];
    for (const Symbol n : dividend.traits().symbols) {
      const std::optional<Linear> linear = linearIn(dividend, n);
      if (linear && linear->slope == 1 && !divisor.mentions(n))
        return provesAround(n, divisor, facts, goal, prover);
    }
  }
  return false;
}

}  // namespace pqm::algebra
