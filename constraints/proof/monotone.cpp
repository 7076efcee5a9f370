#include "constraints/proof/monotone.hpp"

#include <algorithm>
#include <map>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"

namespace pqm::algebra {
namespace {

/// Whether no power of the atom, as a factor, has a negative coefficient.
bool risesWith(Expr value, const Atom& atom, Cond facts) {
  std::map<std::uint32_t, Expr> coefficients;
  for (const Term& term : value.terms()) {
    if (const std::uint32_t power = term.monomial->powerOf(atom))
      coefficients[power] += replaceFactor(Expr(term), atom, 1);
  }
  return std::all_of(coefficients.begin(), coefficients.end(),
                     [&](const auto& entry) { return proves(facts, atLeast(entry.second, 0)); });
}

/// At least the atom.
Expr raisedAtom(const Atom& atom, Cond facts) {
  if (atom.bounded) return withUnknownsAtCeilings(simplify(max(atom.operands.back(), Expr()), facts), facts);
  if (!hasCases(atom)) return Expr(atom);
  std::vector<Expr> operands;
  for (const Expr operand : atom.operands) operands.push_back(withUnknownsAtCeilings(operand, facts));
  return atom.kind == Atom::Kind::Max ? max(std::move(operands))
                                      : chooseAsAtom(atom.condition, operands[0], operands[1]);
}

}  // namespace

Expr withUnknownsAtCeilings(Expr value, Cond facts) {
  for (const Atom* atom : value.traits().hasUnknown ? factorsOf(value) : std::vector<const Atom*>()) {
    const Expr raised = atom->traits.hasUnknown ? raisedAtom(*atom, facts) : Expr(*atom);
    if (raised != Expr(*atom) && risesWith(value, *atom, facts)) value = replaceFactor(value, *atom, raised);
  }
  return value;
}

Expr withLevelsBelow(Expr value, Expr limit, Cond facts) {
  for (const Atom* levels : factorsOf(limit)) {
    if (levels->kind != Atom::Kind::Log2) continue;
    const Expr fewer = monus(Expr(*levels), 1);
    for (const Atom* inner : factorsOf(value)) {
      const bool isBelow =
          inner->kind == Atom::Kind::Log2 && inner != levels && confirms(facts, atMost(Expr(*inner), fewer));
      if (isBelow && risesWith(value, *inner, facts)) value = replaceFactor(value, *inner, fewer);
    }
  }
  return value;
}

}  // namespace pqm::algebra
