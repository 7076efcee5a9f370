#include "constraints/solve/recursion.hpp"

#include <algorithm>

#include "constraints/checker/inductions.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/recursion/recursion.hpp"
#include "constraints/solve/audit.hpp"

namespace pqm::algebra {

GroundedSolutions solveRecursion(const Recursion& recursion, const std::vector<Symbol>& wanted) {
  GroundedSolutions accepted;
  const auto judge = [&](const Solutions& proposed) {
    Solutions hypotheses = proposed;
    for (const auto& [function, solution] : accepted) hypotheses[function] = solution.value;
    std::vector<const Recursion::Equation*> solved;
    for (const Recursion::Equation& equation : recursion.equations) {
      const auto solution = proposed.find(equation.function);
      if (solution != proposed.end() && solution->second.kind != Solution::Kind::None)
        solved.push_back(&equation);
    }
    auto [survives, grounds] = withGrounds([&] {
      return survivesCheck([&](Checker& checker) {
        for (const Recursion::Equation* equation : solved)
          requireSolution(checker, recursion, *equation, hypotheses);
      });
    });
    if (!survives) return false;
    for (const auto& [function, solution] : accepted) {
      const auto usesIt = [&, used = function](const Recursion::Equation* each) {
        return each->value.mentions(used);
      };
      if (std::any_of(solved.begin(), solved.end(), usesIt)) grounds += solution.grounds;
    }
    for (const Recursion::Equation* equation : solved)
      accepted.try_emplace(equation->function, Grounded<Solution>{proposed.at(equation->function), grounds});
    return true;
  };
  guess::solveRecursion(recursion, wanted, judge);
  for (const Symbol function : wanted) accepted.try_emplace(function);
  return accepted;
}

bool hasFallingMeasure(const Recursion& recursion, Prover prover) {
  std::vector<Expr> measures = guess::measuresOf(recursion);
  std::erase_if(measures, [&](Expr measure) {
    return !proves(recursion.domain, atLeast(measure, 0)) || !measure.traits().isOver(recursion.parameters);
  });
  const auto falls = [&](Expr major, Expr minor) {
    return std::all_of(recursion.calls.begin(), recursion.calls.end(), [&](const Recursion::Call& call) {
      Rewriter atCall = substituting(recursion.parameters, call.arguments);
      return prover(
          recursion.domain && call.facts,
          less(atCall(major), major) || (atMost(atCall(major), major) && less(atCall(minor), minor)));
    });
  };
  return recursion.calls.empty() || std::any_of(measures.begin(), measures.end(), [&](Expr major) {
           return std::any_of(measures.begin(), measures.end(),
                              [&](Expr minor) { return falls(major, minor); });
         });
}

}  // namespace pqm::algebra
