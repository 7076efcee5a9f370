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
  // A remainder of 0, of 1, or of more; and the whole multiples from the first on.
  return prover(facts && atMost(divisor, 0), goal) && holdsAt({}, {}) && holdsAt((q + 1) * divisor, {}) &&
         holdsAt(q * divisor + 1, atLeast(divisor, 2)) && holdsAt(q * divisor + r + 2, less(r + 2, divisor));
}

}  // namespace

bool provesByRemainder(Cond facts, Cond goal, Prover prover) {
  std::vector<const Atom*> divisions = atomsOf(goal);
  std::erase_if(divisions, [](const Atom* atom) {
    return atom->kind != Atom::Kind::Quotient || atom->operands[1].isConstant() ||
           !atom->operands[1].isPlainlyInteger();
  });
  if (divisions.size() < 2) return false;
  const Expr divisor = divisions.front()->operands[1];
  for (const Symbol n : divisions.front()->operands[0].traits().symbols) {
    const std::optional<Linear> linear = linearIn(divisions.front()->operands[0], n);
    if (linear && linear->slope == 1 && !divisor.mentions(n))
      return provesAround(n, divisor, facts, goal, prover);
  }
  return false;
}

}  // namespace pqm::algebra
