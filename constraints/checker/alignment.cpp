#include "constraints/checker/alignment.hpp"

#include <optional>

#include "constraints/algebra/inspect.hpp"
#include "constraints/equations/range.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {
namespace {

std::optional<Expr> inTermsOf(const Atom& shorter, const Atom& longer, Cond facts) {
  const OpenBinder own = open(longer);
  const Expr count = shorter.operands[0];
  if (shorter.kind != longer.kind || !isInteger(count, facts)) return std::nullopt;
  const bool isAsLong = proves(facts, equal(own.count, count));
  if (!isAsLong && !proves(facts, equal(own.count, count + 1) && atLeast(count, 0))) return std::nullopt;
  const Expr other = substitute(shorter.operands[1], shorter.symbol, Expr(own.index));
  const Cond inBoth = facts && less(Expr(own.index), count);
  if (own.body != other && !proves(inBoth, equal(simplify(own.body, inBoth), simplify(other, inBoth))))
    return std::nullopt;
  if (isAsLong) return Expr(shorter);
  return combined(foldOf(longer), Expr(shorter), substitute(own.body, own.index, count));
}

}  // namespace

Comparison withSeriesAligned(Comparison comparison) {
  std::vector<const Atom*> series = atomsOf(comparison.goal());
  std::erase_if(series, [](const Atom* atom) { return !atom->isBinder(); });
  for (const Atom* longer : std::vector(series)) {
    for (const Atom* shorter : series) {
      const std::optional<Expr> same =
          shorter != longer ? inTermsOf(*shorter, *longer, comparison.facts) : std::nullopt;
      if (!same) continue;
      Rewriter align = replacing(*longer, *same);
      comparison = {comparison.facts, align(comparison.left), comparison.relation, align(comparison.right)};
      std::erase(series, longer);
      break;
    }
  }
  return comparison;
}

}  // namespace pqm::algebra
