// Sums, maxima, bounds and the recurrences of loops, against brute force.

#include "constraints/solve/series.hpp"

#include <gtest/gtest.h>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/laws.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/loops.hpp"
#include "tests/constraints/property.hpp"

namespace pqm::algebra::testing {
namespace {

using enum Variable;

Vocabulary withIndex() { return {.variables = {I, I, I, N, M}}; }

Tree randomCount(Random& random) {
  return random.percent(60) ? Tree(N) : randomTree(random, Sort::Natural, 1);
}

/// What loops in programs add up: thresholds, residues, symbolic divisors, powers and logarithms.
Tree familiarTerm(Random& random) {
  const Tree i = I;
  const Tree small = random.between(2, 5);
  const Tree limit = randomTree(random, Sort::Natural, 1);
  return random.among<Tree>({
      i * i + limit,
      {Op::Min, {i, limit}},
      {Op::Monus, {limit, small * i}},
      {Op::Indicator, {small * i >= limit}},
      {Op::Choose, {{Op::Equal, {i, limit}}, M, i}},
      {Op::Indicator, {{Op::Equal, {i % small, 1}}}},
      (i + M) / small,
      i / M,
      i % M,
      {Op::Power, {small, i}},
      Tree(Op::Power, {2, i}) / random.among({2, 4, 8}),
      {Op::Power, {2, {Op::Monus, {N, i}}}},
      {Op::Indicator, {Tree(Op::Power, {2, i}) <= limit}},
      {Op::Log2, {i + 1}},
      {Op::CeilLog2, {i + 1}},
  });
}

Trees familiarSeries(Random& random) {
  Tree body = familiarTerm(random);
  if (random.percent(40))
    body = {random.among({Op::Add, Op::Multiply, Op::Max}), {body, familiarTerm(random)}};
  return {randomFacts(random), randomCount(random), body};
}

Trees arbitrarySeries(Random& random) {
  Vocabulary vocabulary = withIndex();
  vocabulary.unknowns = random.percent(15);
  vocabulary.series = random.percent(15);
  return {randomFacts(random), randomCount(random),
          randomTree(random, random.among({Sort::Natural, Sort::Whole, Sort::Fraction}), 3, vocabulary)};
}

auto matchesBruteForce(Op series) {
  return [series](Trial& trial, const Trees& trees) {
    const Range range{trial.symbol(I), trial.expr(trees[1])};
    const Expr body = trial.expr(trees[2]);
    const Expr closed = (series == Op::Sum ? sumOver : maximumOver)(range, body, trial.cond(trees[0]));
    if (closed.traits().binderDepth == 0) trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      const Rational truth = valueOf({series, {I, trees[1], trees[2]}}, at);
      trial.requireEqual(trial.valueOf(closed, at), truth, "the closed form", at);
    });
  };
}

TEST(SumOver, ClosesFamiliarTerms) { expectHolds({80, 85, familiarSeries, matchesBruteForce(Op::Sum)}); }

TEST(SumOver, IsExactForAnyTerm) { expectHolds({80, 75, arbitrarySeries, matchesBruteForce(Op::Sum)}); }

TEST(MaximumOver, ClosesFamiliarTerms) {
  expectHolds({80, 85, familiarSeries, matchesBruteForce(Op::Maximum)});
}

TEST(MaximumOver, IsExactForAnyTerm) {
  expectHolds({80, 75, arbitrarySeries, matchesBruteForce(Op::Maximum)});
}

Tree powerOfTwo(const Tree& exponent) { return {Op::Power, {2, exponent}}; }

TEST(SumOver, ClosesRepeatedHalving) {
  const auto generate = [](Random& random) {
    const Tree x = random.percent(50) ? Tree(M) : randomTree(random, Sort::Natural, 1);
    const Tree divisor = powerOfTwo(Tree(I) + random.between(0, 3));
    const Tree body = random.among<Tree>(
        {x / divisor, Tree(K) * (x / divisor) + I, (x + divisor) / (2 * divisor), x / powerOfTwo(I) % 2});
    return Trees{randomFacts(random), randomCount(random), body};
  };
  expectHolds({40, 70, generate, matchesBruteForce(Op::Sum)});
}

void requireBounded(Trial& trial, const Trees& trees) {
  const Cond facts = trial.cond(trees[0]);
  const Expr value = trial.expr(trees[1]);
  for (const Without without : {Without::Unknowns, Without::UnknownsAndBinders}) {
    for (const int sign : {1, -1}) {
      const std::optional<Expr> bound = (sign > 0 ? upperBound : lowerBound)(value, facts, without);
      if (!bound) continue;
      if (sign > 0 && *bound != value) trial.countAnswer();
      const bool isFree =
          !bound->traits().hasUnknown && (without == Without::Unknowns || bound->traits().binderDepth == 0);
      trial.require(isFree, "the bound is free of what it should be", {});
      trial.wherever(trees[0], [&](const Valuation& at) {
        const Rational truth = valueOf(trees[1], at);
        trial.require(sign * (trial.valueOf(*bound, at) - truth) >= 0, sign > 0 ? "upper" : "lower", at);
      });
    }
  }
}

TEST(Bounds, HoldWhateverTheUnknownsAre) {
  const auto generate = [](Random& random) {
    return Trees{randomFacts(random), randomTree(random, Sort::Whole, 3, {.unknowns = true, .series = true})};
  };
  expectHolds({250, 45, generate, requireBounded});
}

/// One of the functions that the algebra knows by their laws, often of a shape that has a rule of its own.
Tree randomCall(Random& random, const Vocabulary& vocabulary) {
  const auto operand = [&] {
    const Tree x = randomTree(random, Sort::Natural, 1, vocabulary);
    if (vocabulary.unknowns && random.percent(50)) return Tree(Op::Capped, {K, x});
    return random.among<Tree>(
        {x, x, x, 2 * x, x * x, x / 2, powerOfTwo(x), {Op::Monus, {powerOfTwo(x), 1}}, x % powerOfTwo(M)});
  };
  const Op op = random.among({Op::FloorSqrt, Op::Popcount, Op::BitAnd, Op::Gcd, Op::PowerMod});
  if (op == Op::FloorSqrt || op == Op::Popcount) return {op, {operand()}};
  return op == Op::PowerMod ? Tree(op, {operand(), operand(), operand()}) : Tree(op, {operand(), operand()});
}

TEST(Bounds, HoldForCallsOfUnknownsAndForTheirSums) {
  const auto generate = [](Random& random) {
    const Tree value = random.percent(70) ? randomCall(random, {.unknowns = true})
                                          : Tree(Op::Sum, {I, N, randomCall(random, withIndex())});
    return Trees{randomFacts(random), value};
  };
  expectHolds({100, 45, generate, requireBounded});
}

TEST(BuiltinCalls, KeepTheirValuesAndObeyTheirLaws) {
  const auto generate = [](Random& random) {
    const Tree first = randomCall(random, {});
    Tree second = first;
    second.parts[0] = random.among<Tree>({2 * first.parts[0], first.parts[0] + 1, first.parts[0] / 2});
    return Trees{randomFacts(random), first + 3 * second};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Expr value = trial.expr(trees[1]);
    const Expr simpler = simplify(value, trial.cond(trees[0]));
    const Theory theory = theoryOf({equal(value, 7)});
    if (!theory.laws.empty()) trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      const Rational truth = valueOf(trees[1], at);
      trial.requireEqual(trial.valueOf(value, at), truth, "the formula", at);
      trial.requireEqual(trial.valueOf(simpler, at), truth, "the simplified formula", at);
      for (const Law& law : theory.laws)
        trial.require(!trial.holds(law.premise, at) || trial.holds(law.conclusion, at), "a law", at);
    });
  };
  expectHolds({100, 70, generate, check});
}

Tree randomUpdate(Random& random, const Tree& state, const Tree& other) {
  const Tree step =
      random.percent(50) ? familiarTerm(random) : randomTree(random, Sort::Natural, 1, withIndex());
  const Tree small = random.between(1, 3);
  const Tree guard =
      randomTree(random, Sort::Truth, 2, {.variables = {I, N, X}, .unknowns = random.percent(40)});
  return random.among<Tree>({
      state + step,
      state + other,
      small * state + step,
      {Op::Monus, {state, step}},
      (state + small) / 2,
      (state + small) % M,
      {Op::Max, {state, step}},
      {Op::Min, {state + small, M}},
      {Op::Choose, {guard, state + small, state}},
      {Op::Choose, {guard, step, state}},
      other,
      randomTree(random, Sort::Natural, 2, {.variables = {X, Y, I, M}}),
  });
}

TEST(SolveRecurrences, MatchesIteration) {
  constexpr int kMostIterations = 12;
  const auto generate = [](Random& random) {
    return Trees{randomFacts(random),
                 randomCount(random),
                 randomTree(random, Sort::Natural, 1),
                 randomUpdate(random, X, Y),
                 randomTree(random, Sort::Natural, 0),
                 randomUpdate(random, Y, X)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Range range{trial.symbol(I), trial.expr(trees[1])};
    const std::vector<Symbol> names{freshSymbol("u"), freshSymbol("v")};
    const std::vector<Expr> states =
        solveRecurrences({{trial.symbol(X), trial.expr(trees[2]), trial.expr(trees[3])},
                          {trial.symbol(Y), trial.expr(trees[4]), trial.expr(trees[5])}},
                         range, trial.cond(trees[0]), [&](std::size_t position, std::optional<Expr> ceiling) {
                           return unknown(names[position], {Expr(range.index)}, ceiling);
                         });
    if (!states[0].traits().hasUnknown) trial.countAnswer();
    // With each of its unknowns at its least and at its greatest, a state's formula must enclose the truth.
    std::vector<std::optional<Expr>> least;
    std::vector<std::optional<Expr>> most;
    const Cond facts = trial.cond(trees[0]) && atMost(Expr(range.index), range.count);
    for (const Expr state : states) {
      const bool isOpen = state.mentions(names[0]) || state.mentions(names[1]);
      least.push_back(isOpen ? lowerBound(state, facts) : state);
      most.push_back(isOpen ? upperBound(state, facts) : state);
    }
    trial.wherever(trees[0], [&](Valuation at) {
      const Rational count = valueOf(trees[1], at);
      std::array truth{valueOf(trees[2], at), valueOf(trees[4], at)};
      for (at[I] = 0; at[I] <= count && at[I] <= kMostIterations; ++at[I]) {
        at[X] = truth[0].numerator();
        at[Y] = truth[1].numerator();
        for (const std::size_t state : {0, 1}) {
          if (least[state])
            trial.require(trial.valueOf(*least[state], at) <= truth[state], "not too high", at);
          if (most[state]) trial.require(trial.valueOf(*most[state], at) >= truth[state], "not too low", at);
        }
        truth = {valueOf(trees[3], at), valueOf(trees[5], at)};
      }
    });
  };
  expectHolds({40, 65, generate, check});
}

}  // namespace
}  // namespace pqm::algebra::testing
