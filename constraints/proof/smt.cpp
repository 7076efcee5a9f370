#include "constraints/proof/smt.hpp"

#include <algorithm>

#include "constraints/algebra/inspect.hpp"
#include "constraints/evidence/log.hpp"
#include "constraints/proof/probes.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/remainders.hpp"
#include "constraints/proof/z3_query.hpp"

namespace pqm::algebra {

namespace {

constexpr QueryLimits kFullLimits{400'000, 40};
/// Linear questions are decidable, and get the full limits whoever asks.
constexpr QueryLimits kLimitsForAGuess{100'000, 12};
constexpr QueryLimits kLastResort{400'000, 40, Products::AsTheyAre};
bool isPiecewiseLinear(Cond condition) {
  const auto isLinear = [](Expr value) {
    return std::all_of(value.terms().begin(), value.terms().end(), [](const Term& term) {
      const std::vector<Factor>& factors = term.monomial->factors;
      const auto indicators = std::count_if(factors.begin(), factors.end(),
                                            [](const Factor& factor) { return factor.atom->isIndicator(); });
      return term.monomial->degree() <= indicators + 1;
    });
  };
  const auto hasLinearParts = [&](Cond whole) {
    const std::vector<Cond> comparisons = comparisonsOf(whole);
    return std::all_of(comparisons.begin(), comparisons.end(),
                       [&](Cond comparison) { return isLinear(comparison.subject()); });
  };
  const std::vector<const Atom*> atoms = atomsOf(condition);
  return hasLinearParts(condition) && std::all_of(atoms.begin(), atoms.end(), [&](const Atom* atom) {
           const bool isPlain = atom->kind == Atom::Kind::Variable || hasCases(*atom) ||
                                (atom->kind == Atom::Kind::Quotient && atom->operands[1].isConstant());
           return isPlain && hasLinearParts(atom->condition) &&
                  std::all_of(atom->operands.begin(), atom->operands.end(), isLinear);
         });
}

bool isValid(Cond facts, Cond goal, Effort effort) {
  if (proves(facts, goal)) return true;
  const Cond relevant = goal.isFalse() ? facts : factsAbout(facts, goal.traits());
  return !probes().seemSatisfiable(relevant, !goal) &&
         findPoint(relevant && !goal, effort).outcome == Search::Outcome::Impossible;
}

}  // namespace

Search findPoint(Cond condition, Effort effort) {
  if (condition.isFalse()) return {Search::Outcome::Impossible};
  if (condition.isTrue()) return {Search::Outcome::Found};
  if (const std::optional<Point> point = probes().pointWhere(condition);
      point && evaluate(condition, *point) == true) {
    return {Search::Outcome::Found, *point};
  }
  const bool isLinear = isPiecewiseLinear(condition);
  Search search = askZ3(condition, isLinear || effort == Effort::Full ? kFullLimits : kLimitsForAGuess);
  if (search.outcome == Search::Outcome::Undecided && effort == Effort::Full && !isLinear)
    search = askZ3(condition, kLastResort);
  if (search.outcome == Search::Outcome::Impossible) record(Lemma{{}, !condition});
  return search;
}

bool establishes(Cond facts, Cond goal) {
  const auto isValidInFull = [](Cond known, Cond wanted) { return isValid(known, wanted, Effort::Full); };
  return isValidInFull(facts, goal) ||
         (!probes().seemSatisfiable(facts, !goal) && provesByRemainder(facts, goal, isValidInFull));
}

bool confirms(Cond facts, Cond guess) { return isValid(facts, guess, Effort::ForAGuess); }

}  // namespace pqm::algebra
