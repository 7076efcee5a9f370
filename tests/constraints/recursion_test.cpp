// The recurrences of recursive functions, against direct recursion.

#include "constraints/solve/recursion.hpp"

#include <array>
#include <map>

#include <gtest/gtest.h>

#include "tests/constraints/property.hpp"

namespace pqm::algebra::testing {

namespace {

using enum Variable;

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
    const Solution solution = solveRecursion(recursion, {f}).at(f).value;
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
