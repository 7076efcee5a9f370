// Sums, maxima, bounds, recurrences and recursions, against brute force.

#include "constraints/series/series.hpp"

#include <gtest/gtest.h>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/recursion/recursion.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/recurrence.hpp"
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

TEST(Bounds, HoldWhateverTheUnknownsAre) {
  const auto generate = [](Random& random) {
    return Trees{randomFacts(random), randomTree(random, Sort::Whole, 3, {.unknowns = true, .series = true})};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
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
  };
  expectHolds({250, 45, generate, check});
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

/// The body of a function of n and m that calls `callee` with a smaller n.
Tree randomEquation(Random& random, Op callee) {
  const Vocabulary parameters{.variables = {N, N, M}, .unknowns = random.percent(15)};
  const Tree n = N;
  const bool halves = random.percent(40);
  const auto call = [&] {
    const Tree smaller = halves ? random.among({n / 2, n / 2, (n + 1) / 2, n / 3})
                                : Tree(Op::Monus, {n, random.among({1, 1, 1, 2})});
    return Tree(callee, {smaller, random.among<Tree>({M, M, M, M, Tree(M) + 1, n + M, 2 * Tree(M)})});
  };
  Tree calls = call();
  if (random.percent(30)) calls = random.between(2, 3) * calls;
  if (random.percent(35)) calls = {random.among({Op::Add, Op::Add, Op::Max}), {calls, call()}};
  const Tree step(random.percent(85) ? Op::Add : Op::Max,
                  {calls, randomTree(random, Sort::Natural, 1, parameters)});
  return {Op::Choose,
          {n <= random.between(halves ? 1 : 0, 3), randomTree(random, Sort::Natural, 1, parameters), step}};
}

void collectCalls(const Trial& trial, const Tree& tree, Cond path, std::vector<Recursion::Call>& calls) {
  if (tree.op == Op::Choose) {
    collectCalls(trial, tree.parts[1], path && trial.cond(tree.parts[0]), calls);
    collectCalls(trial, tree.parts[2], path && !trial.cond(tree.parts[0]), calls);
  } else if (tree.op == Op::CallF || tree.op == Op::CallG) {
    calls.push_back({path, {trial.expr(tree.parts[0]), trial.expr(tree.parts[1])}});
  } else {
    for (const Tree& part : tree.parts) collectCalls(trial, part, path, calls);
  }
}

/// Works out f and g together, as one run of a function gives all of its costs.
class DirectRecursion {
 public:
  DirectRecursion(const Trees& equations, Seed unknowns) : equations_(equations), unknowns_(unknowns) {}

  Rational operator()(Op function, const std::vector<Rational>& arguments) {
    constexpr int kMostCalls = 150;
    if (!known_.contains(arguments)) {
      if (++calls_ > kMostCalls) throw OutOfReach();
      const Valuation at{{arguments[0].numerator(), arguments[1].numerator()}, unknowns_, std::ref(*this)};
      known_.emplace(arguments, std::array{valueOf(equations_[0], at), valueOf(equations_[1], at)});
    }
    return known_.at(arguments)[function == Op::CallF ? 0 : 1];
  }

 private:
  const Trees& equations_;
  Seed unknowns_;
  std::map<std::vector<Rational>, std::array<Rational, 2>> known_;
  int calls_ = 0;
};

TEST(SolveRecursion, MatchesDirectRecursion) {
  const auto generate = [](Random& random) {
    if (random.percent(80)) return Trees{randomEquation(random, Op::CallF), 0};
    return Trees{randomEquation(random, Op::CallG),
                 randomEquation(random, random.among({Op::CallF, Op::CallG}))};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Symbol f = trial.function(Op::CallF);
    Recursion recursion{.parameters = {trial.symbol(N), trial.symbol(M)}};
    recursion.equations = {{f, trial.expr(trees[0]), true},
                           {trial.function(Op::CallG), trial.expr(trees[1]), true}};
    for (const Tree& equation : trees) collectCalls(trial, equation, {}, recursion.calls);
    const Solution solution = solveRecursion(recursion, {f}).at(f);
    if (solution.kind == Solution::Kind::None) return;
    trial.countAnswer();
    trial.everywhere([&](const Valuation& at) {
      const Rational truth = DirectRecursion(trees, at.unknowns)(Op::CallF, {at[N], at[M]});
      const Rational found = trial.valueOf(solution.value, at);
      if (solution.kind == Solution::Kind::Exact) trial.requireEqual(found, truth, "the solution", at);
      trial.require(found >= truth, "the solution is an upper bound", at);
    });
  };
  expectHolds({30, 60, generate, check});
}

}  // namespace
}  // namespace pqm::algebra::testing
