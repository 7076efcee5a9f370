#include "constraints/format/present.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/format/guards.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/search.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/fit.hpp"

namespace pqm::algebra {
namespace {

constexpr Work kWorkForCases{100'000};
constexpr Work kWorkForAllCases{400'000};
constexpr Work kWorkForWriting{3'000'000};
constexpr Work kWorkForAFit{300'000};
constexpr int kShortEnough = 20;
constexpr std::size_t kMostVariablesFitted = 2;
constexpr int kHighestDegreeFitted = 3;
constexpr std::size_t kMoreSamples = 8;
constexpr int kDeepestCases = 5;
constexpr std::size_t kFirstCasesTried = 3;

struct Version {
  Expr value;
  Formula formula;
};

/// Replaces each variable that the facts leave one value.
Expr withPinnedVariables(Expr value, Cond facts) {
  for (const Atom* atom : atomsOf(value)) {
    if (atom->kind != Atom::Kind::Variable || !facts.traits().mentions(atom->symbol)) continue;
    const Interval range = rangeOf(facts, Expr(*atom));
    if (range.most && range.least.value_or(0) == *range.most)
      value = substitute(value, atom->symbol, Expr(*range.most));
  }
  return simplify(value, facts);
}

/// The comparisons that the formula's cases depend on, simplest first.
std::vector<Cond> openComparisons(Expr value, Cond facts) {
  std::vector<Cond> found;
  for (const Atom* atom : atomsOf(value)) {
    if (!hasCases(*atom)) continue;
    const Cond condition = casesOf(*atom).front().condition;
    for (const Cond comparison : comparisonsOf(condition)) {
      const bool isNew = std::none_of(found.begin(), found.end(), [&](Cond other) {
        return other == comparison || other == !comparison;
      });
      if (isNew && !comparison.traits().hasCases && !decide(facts, comparison)) found.push_back(comparison);
    }
  }
  std::stable_sort(found.begin(), found.end(),
                   [](Cond a, Cond b) { return a.subject().terms().size() < b.subject().terms().size(); });
  return found;
}

/// Formulas without the condition that are `then` where it holds and `otherwise` elsewhere.
std::vector<Expr> merges(Cond condition, Expr then, Expr otherwise, Cond facts) {
  const Expr difference = then - otherwise;
  if (proves(facts && !condition, equal(difference, 0))) return {then};
  if (proves(facts && condition, equal(difference, 0))) return {otherwise};
  std::vector<Expr> merged;
  for (const int sign : {1, -1}) {
    if (proves(facts && condition, atLeast(sign * difference, 0)) &&
        proves(facts && !condition, atMost(sign * difference, 0))) {
      merged.push_back(sign > 0 ? max(then, otherwise) : min(then, otherwise));
    }
  }
  if (condition.kind() != Cond::Kind::NonNegative || condition.traits().fractional) return merged;
  for (const Expr excess : {condition.subject(), condition.subject() + 1}) {
    const Division division = divide(difference, excess);
    if (division.remainder.isZero()) merged.push_back(otherwise + division.quotient * max(excess, Expr()));
  }
  return merged;
}

/// The polynomial, stopped at 0, that the value is proved to be in spite of its roundings and cases.
std::optional<Expr> asPolynomial(Expr value, Cond facts) {
  Cond positive = factsAbout(facts, value.traits());
  for (const Symbol variable : value.traits().symbols) positive = positive && atLeast(Expr(variable), 1);
  Traits all = value.traits();
  all.absorb(positive.traits());
  if (all.hasUnknown || all.symbols.size() > kMostVariablesFitted) return std::nullopt;
  const guess::Basis basis = guess::monomialsUpTo(kHighestDegreeFitted, value.traits().symbols);
  std::vector<guess::Sample> samples;
  for (const Point& point : smallPoints(positive, all.symbols, 3 * basis.size() + kMoreSamples)) {
    if (const std::optional<Rational> there = evaluate(value, point)) samples.push_back({point, *there});
  }
  const std::optional<Expr> polynomial = guess::fit(basis, samples);
  return polynomial && confirms(facts, equal(value, max(*polynomial, Expr()))) ? polynomial : std::nullopt;
}

class Presenter {
 public:
  explicit Presenter(Writer& writer) : writer_(writer) {}

  Version shortest(Expr value, Cond facts, int depth) {
    Version best{value, writer_.write(value, facts)};
    std::vector<Cond> comparisons =
        depth < kDeepestCases ? openComparisons(value, facts) : std::vector<Cond>();
    comparisons.resize(std::min(comparisons.size(), depth == 0 ? kFirstCasesTried : 1));
    for (const Cond comparison : comparisons) {
      try {
        attempt(kWorkForCases, [&] { improveByCases(value, comparison, facts, depth, best); });
      } catch (const Unwritable&) {
        // A case may have a fraction that the whole has not.
        continue;
      }
    }
    return best;
  }

 private:
  void improveByCases(Expr value, Cond condition, Cond facts, int depth, Version& best) {
    const auto consider = [&](Expr same, const Formula& formula) {
      if (isShorter(formula, best.formula)) best = {same, formula};
    };
    const Version then = shortest(simplify(value, facts && condition), facts && condition, depth + 1);
    const Version otherwise = shortest(simplify(value, facts && !condition), facts && !condition, depth + 1);
    for (const Expr merged : merges(condition, then.value, otherwise.value, facts))
      consider(merged, writer_.write(merged, facts));

    const Expr pinnedThen = withPinnedVariables(then.value, facts && condition);
    const Expr pinnedOtherwise = withPinnedVariables(otherwise.value, facts && !condition);
    const Expr choice = chooseAsAtom(condition, pinnedThen, pinnedOtherwise);
    if (!choice.traits().fractional) consider(choice, writer_.write(choice, facts));
    Formula first = pinnedThen == then.value ? then.formula : writer_.write(pinnedThen, facts && condition);
    Formula second = pinnedOtherwise == otherwise.value ? otherwise.formula
                                                        : writer_.write(pinnedOtherwise, facts && !condition);
    // The special case reads best first.
    if (isShorter(second, first)) {
      std::swap(first, second);
      condition = !condition;
    }
    consider(choice, {Formula::Operator::If, {writer_.write(condition, facts), first, second}});
  }

  Writer& writer_;
};

std::optional<Formula> shortestForm(Expr value, Cond facts, Writer& writer) {
  try {
    value = attempt(
        kWorkForWriting, [&] { return simplify(value, facts); }, [&] { return value; });
    const auto plainly = [&] {
      Writer plain = writer.withoutRestating();
      return attempt(kWorkForWriting, [&] { return std::optional(plain.write(value, facts)); });
    };
    const auto directly = [&] {
      return attempt(
          kWorkForCases, [&] { return std::optional(writer.write(value, facts)); }, plainly);
    };
    return attempt(
        kWorkForAllCases, [&] { return std::optional(Presenter(writer).shortest(value, facts, 0).formula); },
        directly);
  } catch (const Unwritable&) {
    return std::nullopt;
  }
}

/// For the variable that the cases compare with most constants, the values at which one of them may change.
std::pair<Symbol, std::set<Integer>> mostBreaksIn(Expr value) {
  std::map<Symbol, std::set<Integer>> breaks;
  for (const Atom* atom : atomsOf(value)) {
    for (const Cond comparison :
         hasCases(*atom) ? comparisonsOf(casesOf(*atom).front().condition) : std::vector<Cond>()) {
      const Expr subject = comparison.subject();
      if (subject.traits().depth != 1 || subject.traits().symbols.size() != 1) continue;
      const Integer root = floorOf(-subject.constantTerm() / subject.terms().back().coefficient);
      breaks[subject.traits().symbols[0]].insert({root, root + 1});
    }
  }
  const auto most =
      std::ranges::max_element(breaks, {}, [](const auto& entry) { return entry.second.size(); });
  return most != breaks.end() ? std::pair(most->first, most->second)
                              : std::pair(Symbol{}, std::set<Integer>());
}

/// A long chain of tests on one variable, with each run of arms that agree as one arm.
std::optional<Formula> byIntervals(Expr value, Cond facts, Writer& writer) {
  constexpr std::size_t kFewestBreaks = 5;
  auto [variable, breaks] = mostBreaksIn(value);
  if (breaks.size() < kFewestBreaks) return std::nullopt;
  breaks.insert(0);
  const Expr x(variable);
  // From the last interval back. Each arm holds from the break before it up to its `end`.
  struct Arm {
    Expr value;
    Integer end;
  };
  std::vector<Arm> arms{{simplify(value, facts && atLeast(x, Expr(*breaks.rbegin()))), {}}};
  for (auto end = breaks.rbegin(), start = std::next(end); start != breaks.rend() && *start >= 0;
       ++start, ++end) {
    const Cond inside = facts && atLeast(x, Expr(*start)) && less(x, Expr(*end));
    const Expr here = *start + 1 == *end ? simplify(substitute(value, variable, Expr(*start)), facts)
                                         : simplify(value, inside);
    if (!proves(inside, equal(here, arms.back().value))) arms.push_back({here, *end});
  }
  std::optional<Formula> chain;
  for (std::size_t at = 0; at < arms.size(); ++at) {
    const Cond hasBegun = at + 1 < arms.size() ? atLeast(x, Expr(arms[at + 1].end)) : Cond();
    const Cond goesOn = at > 0 ? less(x, Expr(arms[at].end)) : Cond();
    const std::optional<Formula> arm = shortestForm(arms[at].value, facts && hasBegun && goesOn, writer);
    if (!arm) return std::nullopt;
    chain = chain ? Formula(Formula::Operator::If, {writer.write(goesOn, facts), *arm, *chain}) : *arm;
  }
  return chain;
}

}  // namespace

std::optional<Formula> present(Expr value, Cond facts, Writer& writer) {
  if (const std::optional<LostGuard> guard = lostGuardIn(value, facts)) {
    const std::optional<Formula> then = present(guard->valueAtZero, facts && guard->isZero, writer);
    const std::optional<Formula> otherwise = present(value, facts && guard->isPositive, writer);
    if (then && otherwise)
      return Formula(Formula::Operator::If, {writer.write(guard->isZero, facts), *then, *otherwise});
  }
  std::optional<Formula> best = shortestForm(value, facts, writer);
  if (value.traits().depth <= 1 || value.traits().binderDepth > 0 ||
      (best && best->complexity() <= kShortEnough))
    return best;
  const auto consider = [&](std::optional<Formula> other) {
    if (other && (!best || isShorter(*other, *best))) best = std::move(other);
  };
  const std::optional<Expr> polynomial = attempt(kWorkForAFit, [&] { return asPolynomial(value, facts); });
  if (polynomial) consider(shortestForm(*polynomial, facts, writer));
  consider(attempt(kWorkForAllCases, [&] { return byIntervals(value, facts, writer); }));
  return best;
}

}  // namespace pqm::algebra
