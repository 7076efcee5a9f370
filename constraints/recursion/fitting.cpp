// Takes    f(x) = E(x, f).
// Gives    the combination P of polynomials, powers and logarithms that has the first values of f.
// Sound if P = E(x, P) and P >= 0 throughout the domain, which is proved. The values only suggest P.

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/recursion/group.hpp"
#include "constraints/recursion/samples.hpp"
#include "constraints/series/fit.hpp"

namespace pqm::algebra::guess {
namespace {

/// Polynomials first; then, for each parameter, what halving it and calling several times lead to.
std::vector<Basis> basesFor(const std::vector<Symbol>& parameters) {
  std::vector<Basis> bases{monomialsUpTo(1, parameters),
                           monomialsUpTo(parameters.size() <= 2 ? 3 : 2, parameters)};
  for (const Symbol parameter : parameters.size() <= 2 ? parameters : std::vector<Symbol>()) {
    const Expr n(parameter);
    const std::vector<Basis> families{{floorDivide(n, 2)},
                                      {power(2, n), power(3, n), power(4, n), power(5, n)},
                                      {ceilLog2(n), power(2, ceilLog2(n))},
                                      {log2(n), power(2, log2(n))}};
    for (const Basis& family : families) {
      Basis& basis = bases.emplace_back(monomialsUpTo(2, parameters));
      for (const Expr factor : monomialsUpTo(1, parameters)) {
        for (const Expr member : family) basis.push_back(factor * member);
      }
    }
  }
  return bases;
}

/// What k calls at each of d levels lead to, for a parameter d that counts down to 0. The equation has one
/// solution, by induction on d, so its sign needs no proof.

std::optional<Expr> fitToLevels(const Group& group, const std::vector<Sample>& samples) {
  std::vector<Symbol> fixed = group.parameters;
  const auto countsDown = [&](Symbol parameter) {
    return std::ranges::all_of(group.calls, [&](const Recursion::Call& call) {
      return group.at(Expr(parameter), call.arguments) == Expr(parameter) - 1;
    });
  };
  const auto levels = std::ranges::find_if(fixed, countsDown);
  if (levels == fixed.end()) return std::nullopt;
  const Symbol depth = *levels;
  fixed.erase(levels);
  for (const Symbol base : fixed) {
    Basis basis = monomialsUpTo(2, fixed);
    for (const Expr factor : Basis(basis)) basis.push_back(factor * power(Expr(base), Expr(depth)));
    const std::optional<Expr> candidate = fit(basis, samples);
    if (!candidate) continue;
    // k^(d - 1) is a factor of k^d only once d is written as a successor.
    const auto holdsAt = [&](Expr level) {
      const Cond facts = substitute(group.facts, depth, level);
      const Expr excess = substitute(group.unfold(group.equations[0], *candidate) - *candidate, depth, level);
      return confirms(facts, equal(simplify(excess, facts), 0));
    };
    return holdsAt({}) && holdsAt(Expr(depth) + 1) ? candidate : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

bool isFixedPoint(const Group& group, Expr candidate, Prover prover) {
  const Expr unfolded = group.unfold(group.equations[0], candidate);
  return prover(group.facts, equal(unfolded, candidate) && atLeast(candidate, 0));
}

std::optional<Expr> solveByFitting(const Group& group) {
  const Samples samples(group);
  const Cond goesOn = all(group.guards());
  const Expr base = simplify(group.equations[0].value, group.domain && !goesOn);
  std::vector<Sample> everywhere;
  std::vector<Sample> pastTheBase;
  for (const Samples::Sample& sample : samples.all()) {
    everywhere.push_back({sample.point, sample.value});
    if (evaluate(goesOn, sample.point) == true) pastTheBase.push_back({sample.point, sample.value});
  }
  for (const Basis& basis : basesFor(group.parameters)) {
    std::optional<Expr> candidate = fit(basis, everywhere);
    if (!candidate && !group.mentionsFunction(base)) {
      candidate = fit(basis, pastTheBase);
      if (candidate) candidate = choose(goesOn, *candidate, base);
    }
    if (candidate) return isFixedPoint(group, *candidate, confirms) ? candidate : std::nullopt;
  }
  return fitToLevels(group, everywhere);
}

}  // namespace pqm::algebra::guess
