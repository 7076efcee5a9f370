// Simplification, laws, provers and the search for points, against plain evaluation.

#include <gtest/gtest.h>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/laws.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/search.hpp"
#include "constraints/proof/simplify.hpp"
#include "tests/constraints/property.hpp"

namespace pqm::algebra::testing {

namespace {

using enum Variable;

TEST(Simplify, KeepsTheValueWhereTheFactsHold) {
  const auto generate = [](Random& random) {
    return Trees{randomFacts(random), anyNumber(random, 3), randomTree(random, Sort::Truth, 3)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Cond facts = trial.cond(trees[0]);
    const Expr value = trial.expr(trees[1]);
    const Expr simpler = simplify(value, facts);
    const Cond condition = simplify(trial.cond(trees[2]), facts);
    const bool isWhole = isInteger(value, facts);
    if (simpler != value) trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      const Rational truth = valueOf(trees[1], at);
      trial.requireEqual(trial.valueOf(simpler, at), truth, "the simplified formula", at);
      trial.require(!isWhole || truth.isInteger(), "isInteger", at);
      trial.require(holds(trees[2], at) == trial.holds(condition, at), "the simplified condition agrees", at);
    });
  };
  expectHolds({300, 15, generate, check});
}

/// Two atoms of one kind with related operands, since many laws are about such pairs.
Tree relatedPair(Random& random) {
  const Tree first = randomTree(random, Sort::Fraction, 2, {.unknowns = true, .series = true});
  Tree second = first;
  if (first.op == Op::Sum || first.op == Op::Maximum) {
    second.parts[1] = second.parts[1] + 1;
  } else if (!first.parts.empty() && sortOf(first.parts[0]) != Sort::Truth && first.op != Op::Power) {
    second.parts[0] = random.percent(50) ? 2 * second.parts[0] : second.parts[0] + random.between(1, 2);
  }
  return first + second;
}

TEST(Laws, HoldAtEveryPoint) {
  const auto generate = [](Random& random) { return Trees{relatedPair(random), anyNumber(random, 3)}; };
  const auto check = [](Trial& trial, const Trees& trees) {
    Theory theory = theoryOf({equal(trial.expr(trees[0]), 7), equal(trial.expr(trees[1]), 7)});
    const Atom* previous = nullptr;
    for (const Atom* atom : theory.atoms) {
      if (!atom->isPowerOfConstant()) continue;
      theory.laws.push_back(powerOutgrowsPolynomial(*atom, 3));
      theory.laws.push_back(powerIsMultiple(*atom));
      if (previous != nullptr)
        theory.laws.push_back(powerGap(2, atom->operands[1], previous->operands[1], 1));
      previous = atom;
    }
    if (!theory.laws.empty()) trial.countAnswer();
    trial.everywhere([&](const Valuation& at) {
      // What is out of the trees' reach would take the algebra's evaluator long.
      valueOf(trees[0] + trees[1], at);
      for (const Law& law : theory.laws)
        trial.require(!trial.holds(law.premise, at) || trial.holds(law.conclusion, at), "a law", at);
    });
  };
  expectHolds({200, 60, generate, check});
}

/// The facts and the two sides of a true inequality, over random naturals.
Trees randomTheorem(Random& random) {
  const Tree a = randomTree(random, Sort::Natural, 1);
  const Tree b = randomTree(random, Sort::Natural, 1);
  const Tree c = randomTree(random, Sort::Natural, 1);
  const auto twoTo = [](const Tree& exponent) { return Tree(Op::Power, {2, exponent}); };
  const auto logOf = [](const Tree& value) { return Tree(Op::Log2, {value}); };
  return random.among<Trees>({
      {b <= a, {Op::Monus, {a, b}}, a - b},
      {always(), Tree(Op::Min, {a, b}) + Tree(Op::Max, {a, b}), a + b},
      {both(a <= b, b <= c), a, c},
      {a <= b, a * c, b * c},
      {b >= 1, a / b * b, a},
      {b >= 1, a % b + 1, b},
      {a <= b, a / 3, b / 3},
      {always(), a, a / 2 + (a + 1) / 2},
      {always(), a + 1, twoTo(a)},
      {a + 1 <= b, 2 * twoTo(a), twoTo(b)},
      {a >= 1, twoTo(logOf(a)), a},
      {a <= b, logOf(a), logOf(b)},
      {always(), a, twoTo({Op::CeilLog2, {a}})},
      {always(), {Op::Capped, {a, b}}, b},
  });
}

/// Shows each theorem, and never what is just beyond it: a strict inequality, or one without its facts.
Property provesTheoremsOnly(Prover prover, int cases, int leastProved) {
  const auto check = [prover](Trial& trial, const Trees& trees) {
    const auto isProved = [&](const Tree& facts, const Tree& goal) {
      if (!prover(trial.cond(facts), trial.cond(goal))) return false;
      trial.wherever(facts, [&](const Valuation& at) { trial.require(holds(goal, at), textOf(goal), at); });
      return true;
    };
    if (isProved(trees[0], trees[1] <= trees[2])) trial.countAnswer();
    isProved(trees[0], trees[1] + 1 <= trees[2]);
    isProved(always(), trees[1] <= trees[2]);
  };
  return {cases, leastProved, randomTheorem, check};
}

TEST(Proves, TheoremsAndNothingBeyond) { expectHolds(provesTheoremsOnly(proves, 300, 95)); }

TEST(Establishes, TheoremsAndNothingBeyond) { expectHolds(provesTheoremsOnly(establishes, 40, 95)); }

TEST(Decide, AgreesWithEveryPoint) {
  const auto generate = [](Random& random) {
    const Vocabulary vocabulary = anyVocabulary(random);
    return Trees{randomFacts(random, vocabulary), randomTree(random, Sort::Truth, 3, vocabulary)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const std::optional<bool> verdict = decide(trial.cond(trees[0]), trial.cond(trees[1]));
    if (!verdict) return;
    trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      trial.require(holds(trees[1], at) == verdict, "the verdict", at);
    });
  };
  expectHolds({500, 20, generate, check});
}

TEST(Proves, NeverRulesOutWhatAPointShows) {
  const auto generate = [](Random& random) { return Trees{anyNumber(random, 2), anyNumber(random, 3)}; };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Expr first = trial.expr(trees[0]);
    const Expr second = trial.expr(trees[1]);
    int visited = 0;
    trial.everywhere([&](const Valuation& at) {
      if (visited++ % 8 != 0) return;
      const Expr a(valueOf(trees[0], at));
      const Expr b(valueOf(trees[1], at));
      trial.require(!proves(equal(first, a), !equal(second, b)), "no proof that the values differ", at);
      trial.require(!proves(atMost(first, a), !atLeast(second, b)), "no proof that the second is less", at);
      trial.require(!proves(atLeast(first, a), !atMost(second, b)), "no proof that the second is more", at);
    });
  };
  expectHolds({150, 0, generate, check});
}

TEST(RangeOf, ContainsEveryValue) {
  const auto generate = [](Random& random) {
    return Trees{both(randomFacts(random), Tree(N) <= 9), randomTree(random, Sort::Whole, 2)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Expr value = trial.expr(trees[1]);
    if (!value.isPlainlyInteger()) return;
    const Interval range = rangeOf(trial.cond(trees[0]), value);
    if (range.most) trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      const Rational truth = valueOf(trees[1], at);
      trial.require(!range.least || truth >= *range.least, "the least value", at);
      trial.require(!range.most || truth <= *range.most, "the greatest value", at);
    });
  };
  expectHolds({400, 25, generate, check});
}

TEST(Search, FindsRealPointsAndMissesNone) {
  const auto generate = [](Random& random) {
    return Trees{{Op::And, {randomFacts(random), randomTree(random, Sort::Truth, 3, anyVocabulary(random))}}};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Cond condition = trial.cond(trees[0]);
    const Search smallest = smallestPoint(condition, {trial.symbol(N), trial.symbol(M), trial.symbol(K)});
    const auto sizeOf = [](const Valuation& at) { return Integer(at[N] + at[M] + at[K]); };
    const Valuation least = trial.valuationOf(smallest.point);
    const bool isFound = smallest.outcome == Search::Outcome::Found;
    if (isFound) trial.countAnswer();
    for (const Search& search : {findPoint(condition), smallest}) {
      const Valuation found = trial.valuationOf(search.point);
      if (search.outcome == Search::Outcome::Found) trial.require(holds(trees[0], found), "the point", found);
      trial.wherever(trees[0], [&](const Valuation& at) {
        trial.require(search.outcome != Search::Outcome::Impossible, "there is no point", at);
      });
    }
    // Among the smallest points the search is exhaustive.
    trial.wherever(both(trees[0], Tree(N) + M + K <= 8), [&](const Valuation& at) {
      if (isFound && !condition.traits().hasUnknown)
        trial.require(sizeOf(least) <= sizeOf(at), "smallest", at);
    });
  };
  expectHolds({60, 40, generate, check});
}

}  // namespace

}  // namespace pqm::algebra::testing
