#include "analyzer/depth/bounds.hpp"

#include <algorithm>
#include <array>

#include "analyzer/depth/chains.hpp"
#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/loop_forms.hpp"
#include "analyzer/depth/schedule.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForChains{7'000'000};
constexpr Work kWorkForPolish{1'000'000};
constexpr Work kWorkForAnotherBound{7'000'000};
constexpr int kLeastLargeSize = 8;
constexpr std::size_t kMostTermsOfAMinimum = 20;
constexpr std::size_t kMostTermsOfAReadableBound = 16;
constexpr std::size_t kTermsOfASeries = 6;
constexpr Work kWorkForSmallSizes{4'000'000};
constexpr int kMostCasesOfAFormula = 8;
constexpr int kMostCasesOfAProof = 40;

/// A circuit at the least value of one size, and at all the others.
struct Cases {
  Symbol size;
  Expr least;
  Circuit small;
  Circuit large;
};

/// Takes apart a size at whose least value the gap is positive though the others are large; failing that, the
/// one whose least value is lowest.
std::optional<Cases> casesOf(const Circuit& circuit, Expr gap) {
  std::optional<Cases> cases;
  for (const Symbol size : circuit.sizes) {
    if (!gap.mentions(size)) continue;
    const Expr least(rangeOf(circuit.facts, Expr(size)).least.value_or(0));
    const bool shows =
        !std::is_lteq(seemingOrder(substitute(gap, size, least), {}, substitute(circuit.facts, size, least)));
    if (shows || !cases || least.constantTerm() < cases->least.constantTerm())
      cases = {size, least, circuit, circuit};
    if (shows) break;
  }
  if (!cases) return std::nullopt;
  Rewriter there = substituting({{cases->size, cases->least}});
  cases->small = {changed(circuit.trace, std::ref(there)), there(circuit.facts), circuit.sizes,
                  circuit.ceiling ? std::optional(there(*circuit.ceiling)) : std::nullopt};
  cases->large.facts = circuit.facts && less(cases->least, Expr(cases->size));
  return cases;
}

std::optional<Expr> mostFor(const Circuit& circuit, Grain grain = Grain::Fine) {
  return upperBound(scheduleOf(simplified(circuit.trace, circuit.facts), circuit.facts, grain).length,
                    circuit.facts);
}

std::optional<Expr> leastFor(const Circuit& circuit) {
  return attempt(kWorkForChains, [&] {
    return lowerBound(chainsThrough(circuit.trace, Frontier::anywhere(), circuit.facts).longest(),
                      circuit.facts);
  });
}

/// Bounds that meet at large sizes often miss each other at small ones, which are then worked out apart.
std::optional<Expr> whereTheyMeet(const Circuit& circuit, Expr most, Expr least, int& casesLeft) {
  if (!std::is_eq(seemingOrder(most, least, circuit.facts))) return std::nullopt;
  if (confirms(circuit.facts, atMost(most, least))) return most;
  const std::optional<Cases> cases = casesLeft-- > 0 ? casesOf(circuit, most - least) : std::nullopt;
  const auto anew = [&](const Circuit& part) -> std::optional<Expr> {
    if (proves(part.facts, truth(false))) return most;
    const std::optional<Expr> above = mostFor(part);
    const std::optional<Expr> below = above ? leastFor(part) : std::nullopt;
    return below ? whereTheyMeet(part, *above, *below, casesLeft) : std::nullopt;
  };
  const std::optional<Expr> small = cases ? anew(cases->small) : std::nullopt;
  if (!small) return std::nullopt;
  const std::optional<Expr> large =
      confirms(cases->large.facts, atMost(most, least)) ? most : anew(cases->large);
  return large ? std::optional(
                     simplify(choose(less(cases->least, Expr(cases->size)), *large, *small), circuit.facts))
               : std::nullopt;
}

/// A formula is written with a bit in place of a test of it, and a limit may be one that was written.
Expr withBitsForTests(Expr value, Cond facts) {
  const auto asWritten = [&](const Atom& atom, Rewriter& /*self*/) { return asBit(atom, facts); };
  return Rewriter([](const Traits& traits) { return traits.hasCases; }, asWritten)(value);
}

bool staysWithin(const Circuit& circuit, Expr limit, int& casesLeft) {
  const Cond facts = circuit.facts;
  limit = simplify(limit, facts);
  const auto isWithin = [&](std::optional<Expr> bound) {
    if (!bound || std::is_gt(seemingOrder(*bound, limit, facts))) return false;
    if (confirms(facts, atMost(withBitsForTests(*bound, facts), withBitsForTests(limit, facts)))) return true;

    const std::optional<Expr> excess =
        upperBound(simplify(*bound - limit, facts), facts, Without::UnknownsAndBinders);
    return excess && confirms(facts, atMost(*excess, 0));
  };
  const auto coarselyWithin = [&] { return isWithin(mostFor(circuit, Grain::Coarse)); };
  if (proves(facts, truth(false)) || isWithin(circuit.ceiling) ||
      attempt(kWorkForAnotherBound, coarselyWithin))
    return true;
  const std::optional<Expr> scheduled = mostFor(circuit);
  if (!scheduled) return false;
  const Expr most = circuit.ceiling ? min(*scheduled, *circuit.ceiling) : *scheduled;
  if (!std::is_lteq(seemingOrder(most, limit, facts))) return false;
  if (isWithin(scheduled) || isWithin(most)) return true;
  const std::optional<Cases> cases = casesLeft-- > 0 ? casesOf(circuit, most - limit) : std::nullopt;
  return cases && staysWithin(cases->small, substitute(limit, cases->size, cases->least), casesLeft) &&
         staysWithin(cases->large, limit, casesLeft);
}

/// Without the operands of maxima that only Z3 can show to be no larger than another.
Expr withoutIdleOperands(Expr value, Cond facts) {
  const auto prune = [&](const Atom& atom, Rewriter& self) -> std::optional<Expr> {
    if (atom.kind != Atom::Kind::Max) return atom.isBinder() ? std::optional(Expr(atom)) : std::nullopt;
    std::vector<Expr> kept;
    for (const Expr operand : atom.operands) kept.push_back(self(operand));
    for (auto operand = kept.begin(); operand != kept.end();) {
      const auto covers = [&](const Expr& other) {
        return &other != &*operand && std::is_gteq(seemingOrder(other, *operand, facts)) &&
               confirms(facts, atLeast(other, *operand));
      };
      operand = std::ranges::any_of(kept, covers) ? kept.erase(operand) : operand + 1;
    }
    return max(std::move(kept));
  };
  return attempt(
      kWorkForPolish,
      [&] { return Rewriter([](const Traits& traits) { return traits.hasCases; }, prune)(value); },
      [&] { return value; });
}

/// Either of two upper bounds will do, and their minimum is worth writing only if it is short.
Expr betterOf(Expr scheduled, std::optional<Expr> ceiling, Cond facts) {
  if (!ceiling || std::is_lt(seemingOrder(scheduled, *ceiling, facts)) ||
      proves(facts, atMost(scheduled, *ceiling)))
    return scheduled;
  const Expr both = smaller(scheduled, *ceiling, facts);
  return termsWithin(both) <= kMostTermsOfAMinimum ? both : *ceiling;
}

/// The deepest of some iterations is seldom far below its ceiling, which is quicker to read and to evaluate.
Expr withMaximaClosed(Expr bound, Cond facts) {
  const std::vector<const Atom*> atoms = atomsOf(bound);
  const bool hasSum = std::ranges::count(atoms, Atom::Kind::Sum, &Atom::kind) > 0;
  return hasSum ? bound : upperBound(bound, facts, Without::UnknownsAndBinders).value_or(bound);
}

/// What the bound is at large sizes, if that holds at the small ones too.
std::optional<Expr> asAtLargeSizes(Expr bound, const Circuit& circuit) {
  Cond areLarge = circuit.facts;
  for (const Symbol size : circuit.sizes) areLarge = areLarge && atLeast(Expr(size), kLeastLargeSize);
  const Expr plain = simplify(bound, areLarge);
  int casesLeft = kMostCasesOfAFormula;
  const bool holds =
      plain != bound && !proves(areLarge, truth(false)) &&
      (confirms(circuit.facts, atMost(bound, plain)) || staysWithin(circuit, plain, casesLeft));
  return holds ? std::optional(plain) : std::nullopt;
}

/// A bound that can be read is worth some slack.
Expr shortestOf(Expr fine, const Circuit& circuit) {
  const auto lengthOf = [](Expr bound) {
    return termsWithin(bound) + kTermsOfASeries * bound.traits().binderDepth;
  };
  const std::array<std::function<std::optional<Expr>()>, 3> others{
      [&] { return asAtLargeSizes(fine, circuit); }, [&] { return mostFor(circuit, Grain::Coarse); },
      [&] { return circuit.ceiling; }};
  Expr shortest = fine;
  for (const auto& make : others) {
    if (lengthOf(shortest) <= kMostTermsOfAReadableBound) break;
    const std::optional<Expr> other = attempt(kWorkForAnotherBound, make);
    if (!other || !std::is_lteq(seemingOrder(2 * *other, 3 * fine, circuit.facts))) continue;
    const Expr plain = withoutIdleOperands(withMaximaClosed(*other, circuit.facts), circuit.facts);
    if (lengthOf(plain) < lengthOf(shortest)) shortest = plain;
  }
  return shortest;
}

}  // namespace

std::optional<Bound> boundOn(const Circuit& circuit) {
  const Cond facts = circuit.facts;
  const std::optional<Expr> scheduled = upperBound(scheduleOf(circuit.trace, facts).length, facts);
  if (!scheduled && !circuit.ceiling) return std::nullopt;
  const Expr most =
      scheduled ? betterOf(withoutIdleOperands(*scheduled, facts), circuit.ceiling, facts) : *circuit.ceiling;
  const std::optional<Expr> least = leastFor(circuit);
  int casesLeft = kMostCasesOfAFormula;
  const std::optional<Expr> exact =
      least ? attempt(kWorkForSmallSizes, [&] { return whereTheyMeet(circuit, most, *least, casesLeft); })
            : std::nullopt;
  return exact ? Bound{*exact, true} : Bound{shortestOf(withMaximaClosed(most, facts), circuit)};
}

bool staysWithin(const Circuit& circuit, Expr limit) {
  int casesLeft = kMostCasesOfAProof;
  return staysWithin(circuit, limit, casesLeft);
}

}  // namespace pqm::depth
