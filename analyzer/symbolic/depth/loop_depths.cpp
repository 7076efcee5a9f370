#include "analyzer/symbolic/depth/loop_depths.hpp"

#include <utility>

#include "analyzer/symbolic/instance.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

Profile profileOfState(const Template::Filling& own, const Template::Filling& initial,
                       const Template::Filling& next, Symbol index, Cond facts) {
  const Expr earlier = substitute(next.at(own.positions).value_or(Expr()), index, Expr(index) - 1);
  return own.profile(facts, {{atMost(Expr(index), 0), initial.at(own.positions).value_or(Expr())},
                             {atLeast(Expr(index), 1), earlier}});
}

namespace {

/// The depth before the iteration at the index, if each iteration only adds to it what no other depth
/// decides.
std::optional<Expr> asSumOfGains(const Template::Filling& own, const Template::Filling& first,
                                 const Template::Filling& next, Cond stepFacts, const Range& range,
                                 Instance& numbers, Cond facts) {
  if (!next.formula || !first.formula) return std::nullopt;
  const Expr gain = defining(own.hole.symbol, [](std::span<const Expr>) { return Expr(); })(*next.formula);
  if (gain.traits().hasUnknown ||
      !proves(stepFacts && next.presence, equal(*next.formula, *own.at(next.positions) + gain)))
    return std::nullopt;
  for (const Cond fact : conjunctsOf(numbers.of(next.presence))) {
    if (!fact.traits().mentions(range.index)) facts = facts && fact;
  }
  const Range earlier = range.earlier();
  const Expr each = substitute(numbers.of(gain, facts && range.contains()), range.index, Expr(earlier.index));
  return *first.at(next.positions) + sumOver(earlier, each, facts && atMost(earlier.count, range.count));
}

}  // namespace

void settleDepths(const Template& state, const Value& initial, const Outcome& probe, const Range& range,
                  LoopState& solution, Path& path) {
  std::vector<Template::Filling> own = state.match(state.value(), {});
  const std::vector<Template::Filling> first = state.match(initial, path.facts());
  std::vector<Template::Filling> next = state.match(probe.value->as<Pair>().second, probe.facts);
  Instance numbers(path);
  for (const auto& [filling, formula] : solution.formulas) numbers.fill(filling, formula);
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < own.size(); ++at) {
    if (!own[at].hole.isDepth) continue;
    const std::optional<Expr> sum =
        asSumOfGains(own[at], first[at], next[at], probe.facts, range, numbers, path.facts());
    if (sum) solution.formulas.emplace_back(next[at], *sum);
    if (!sum) open.push_back(at);
  }

  // A profile looks one index back, so the holes that depend on the index must be filled before it is made.
  Instance solved(path);
  for (const auto& [filling, formula] : solution.formulas) solved.fill(filling, formula);
  Outcome definitions;
  for (const std::size_t at : open) {
    own[at].presence = solved.of(own[at].presence);
    if (next[at].formula) next[at].formula = solved.verbatim(*next[at].formula);
    definitions.profiles.push_back(profileOfState(own[at], first[at], next[at], range.index,
                                                  path.facts() && atMost(Expr(range.index), range.count)));
  }
  path.inherit(definitions);
}

}  // namespace pqm::symbolic
