#include "analyzer/symbolic/calls/invariants.hpp"

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

constexpr std::size_t kMostComparedParameters = 12;
constexpr std::size_t kMostAddedParameters = 6;

std::vector<Cond> candidatesFor(const std::vector<Symbol>& parameters, const RecursiveCall& first,
                                const std::vector<Obligation>& obligations) {
  std::vector<Cond> candidates;
  for (const Obligation& obligation : obligations) {
    if (!obligation.goal.traits().isOver(parameters)) continue;
    for (const Cond goal : conjunctsOf(obligation.goal)) candidates.push_back(goal);
    candidates.push_back(implies(conjunctsOver(obligation.facts, parameters), obligation.goal));
  }
  const std::size_t count = std::min(parameters.size(), kMostComparedParameters);
  for (std::size_t a = 0; a < count; ++a) {
    const Expr x(parameters[a]);
    candidates.push_back(atLeast(x, 1));
    if (first.arguments[a].isConstant())
      candidates.insert(candidates.end(), {atLeast(x, first.arguments[a]), atMost(x, first.arguments[a])});
    for (std::size_t b = 0; b < count; ++b) {
      const Expr y(parameters[b]);
      if (a != b) candidates.insert(candidates.end(), {atMost(x, y), less(x, y)});
      // A register that halves as a level falls.
      if (a != b && !first.arguments[b].isConstant() && first.arguments[a].traits().depth > 1)
        candidates.push_back(equal(x, power(2, y)));
      for (std::size_t c = 0; a < b && count <= kMostAddedParameters && c < count; ++c) {
        if (c != a && c != b)
          candidates.insert(candidates.end(),
                            {atMost(x + y, Expr(parameters[c])), atLeast(x + y, Expr(parameters[c]))});
      }
    }
  }
  return candidates;
}

}  // namespace

Cond findInvariant(const std::vector<Symbol>& parameters, const RecursiveCall& first,
                   const std::vector<RecursiveCall>& calls, const std::vector<Obligation>& obligations) {
  std::vector<Cond> candidates = candidatesFor(parameters, first, obligations);
  const auto dropBrokenBy = [&](const RecursiveCall& call, Cond assumed) {
    Rewriter atCall = substituting(parameters, call.arguments);
    return 0 < std::erase_if(candidates, [&](Cond candidate) {
             return !proves(assumed && call.facts, atCall(candidate));
           });
  };
  dropBrokenBy(first, {});
  for (bool dropped = true; dropped;) {
    dropped = false;
    for (const RecursiveCall& call : calls) dropped = dropBrokenBy(call, all(candidates)) || dropped;
  }
  Cond invariant;
  for (const Cond candidate : candidates) {
    if (!proves(invariant, candidate)) invariant = invariant && candidate;
  }
  return invariant;
}

}  // namespace pqm::symbolic
