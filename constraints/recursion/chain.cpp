// Takes    f(x) = if g(x) then F(x, f(s(x))) else b(x), where every call has the same arguments s(x).
// Gives    r(L), where x_l is s applied l times to x, L is the first l at which g(x_l) fails, r(0) = b(x_L),
// and
//          r(j + 1) = F(x_(L-1-j), r(j)).
// Sound if every x_l up to x_L is in the domain, because F, s and b are simplified for the domain and mean
// nothing
//          outside it. A real run may stop before level L, on a condition that stays inside F.

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/recursion/group.hpp"
#include "constraints/series/recurrence.hpp"
#include "constraints/series/series.hpp"
#include "constraints/series/threshold.hpp"

namespace pqm::algebra::guess {
namespace {

/// Formulas that are not 0 whenever a call is made, though the guards allow it: `a - 55`, for a function that
/// also stops at `a == 55`.
std::vector<Expr> exitsOf(const Group& group, Cond guards) {
  std::vector<Expr> exits;
  for (const Cond fact : conjunctsOf(group.calls.front().facts)) {
    const bool isInequation = fact.kind() == Cond::Kind::Not && fact.parts()[0].kind() == Cond::Kind::Zero;
    if (!isInequation || !fact.traits().isOver(group.parameters) || proves(group.domain && guards, fact))
      continue;
    if (std::all_of(group.calls.begin(), group.calls.end(),
                    [&](const Recursion::Call& call) { return proves(group.domain && call.facts, fact); }))
      exits.push_back(fact.parts()[0].subject());
  }
  return exits;
}

class Chain {
 public:
  Chain(const Group& group, std::vector<Cond> guards, std::vector<Expr> exits)
      : group_(group), guards_(std::move(guards)), exits_(std::move(exits)), calls_(all(guards_)) {
    for (const Expr exit : exits_) calls_ = calls_ && !equal(exit, 0);
    goesOn_ = group.domain && calls_;
  }

  std::optional<std::vector<Expr>> solve() {
    if (!separateEquations() || !staysInDomain() || !followArguments()) return std::nullopt;
    const std::optional<Expr> length = chainLength();
    if (!length) return std::nullopt;
    const Range returns{freshSymbol("r"), *length};
    const auto atLevel = [&](Expr value, Expr level) {
      std::vector<Expr> arguments = arguments_;
      for (Expr& argument : arguments) argument = substitute(argument, level_, level);
      return group_.at(value, arguments);
    };
    for (Recurrence& recurrence : recurrences_) {
      recurrence.initial = closeSeries(atLevel(recurrence.initial, *length), goesOn_);
      recurrence.next = closeSeries(atLevel(recurrence.next, *length - 1 - Expr(returns.index)),
                                    goesOn_ && returns.contains());
    }
    std::vector<Expr> values = solveRecurrences(recurrences_, returns, goesOn_, unknownAlong(returns.index));
    for (std::size_t at = 0; at < values.size(); ++at) {
      const Expr deep = simplify(substitute(values[at], returns.index, *length), goesOn_);
      values[at] = simplify(choose(calls_, deep, bases_[at]), group_.domain);
    }
    return values;
  }

 private:
  static UnknownMaker unknownAlong(Symbol index) {
    return [index](std::size_t, std::optional<Expr> ceiling) {
      return unknown(freshSymbol("unsolved"), {Expr(index)}, ceiling);
    };
  }

  /// Splits each equation into its base and its step, and finds the arguments that all calls share.
  bool separateEquations() {
    for (const Recursion::Equation& equation : group_.equations) {
      bases_.push_back(simplify(equation.value, group_.domain && !calls_));
      if (group_.mentionsFunction(bases_.back())) return false;
      recurrences_.push_back({freshSymbol("inner"), bases_.back(), simplify(equation.value, goesOn_)});
    }
    bool agree = true;
    for (std::size_t at = 0; at < recurrences_.size(); ++at) {
      Rewriter toState = defining(group_.equations[at].function, [&](std::span<const Expr> arguments) {
        std::vector<Expr> step;
        for (const Expr argument : arguments) step.push_back(simplify(argument, goesOn_));
        agree = agree && step_.value_or(step) == step;
        step_ = std::move(step);
        return Expr(recurrences_[at].state);
      });
      for (Recurrence& recurrence : recurrences_) recurrence.next = toState(recurrence.next);
    }
    const auto isPlain = [&](Expr argument) {
      return argument.traits().isOver(group_.parameters) && proves(goesOn_, atLeast(argument, 0));
    };
    return agree && step_ && std::all_of(step_->begin(), step_->end(), isPlain);
  }

  /// The step was simplified inside the domain, and is used at every level of the chain. A call that is
  /// really made is in the domain, or the run faults. Past a stop that the guards do not show, that must be
  /// proved.
  bool staysInDomain() const {
    const auto isAlwaysMade = [&](const Recursion::Call& call) {
      return proves(group_.facts && goesOn_, call.facts);
    };
    return proves(goesOn_, substituting(group_.parameters, *step_)(group_.domain)) ||
           std::any_of(group_.calls.begin(), group_.calls.end(), isAlwaysMade);
  }

  /// The arguments `level_` calls down.
  bool followArguments() {
    std::vector<Recurrence> descent;
    std::vector<Expr> states;
    for (const Symbol parameter : group_.parameters) {
      descent.push_back({freshSymbol("argument"), Expr(parameter)});
      states.emplace_back(descent.back().state);
    }
    for (std::size_t at = 0; at < descent.size(); ++at) descent[at].next = group_.at((*step_)[at], states);
    arguments_ =
        solveRecurrences(descent, {level_, Expr(freshSymbol("levels"))}, goesOn_, unknownAlong(level_));
    return std::none_of(arguments_.begin(), arguments_.end(),
                        [](Expr argument) { return argument.traits().hasUnknown; });
  }

  /// The first level at which a guard fails or an exit is met. That it exists is why the recursion ends.
  std::optional<Expr> chainLength() const {
    std::optional<Expr> length;
    for (const Cond guard : guards_) {
      const Cond atLevel = atLeast(group_.at(guard.subject(), arguments_), 0);
      if (proves(goesOn_, atLevel)) continue;
      const std::optional<Expr> failure = thresholdOf(!atLevel, level_, goesOn_);
      if (!failure) return std::nullopt;
      length = length ? min(*length, *failure) : *failure;
    }
    if (!length) return std::nullopt;
    for (const Expr exit : exits_) {
      const std::optional<Linear> distance = linearIn(group_.at(exit, arguments_), level_);
      if (distance && distance->slope.isZero()) continue;
      if (!distance || (distance->slope != 1 && distance->slope != -1)) return std::nullopt;
      const Expr met = -distance->intercept * distance->slope;
      length = choose(atLeast(met, 0), min(*length, met), *length);
    }
    return simplify(*length, goesOn_);
  }

  const Group& group_;
  std::vector<Cond> guards_;
  std::vector<Expr> exits_;
  /// The guards hold, and no exit is met.
  Cond calls_;
  Cond goesOn_;
  Symbol level_ = freshSymbol("level");
  std::vector<Expr> bases_;
  std::vector<Recurrence> recurrences_;
  std::optional<std::vector<Expr>> step_;
  std::vector<Expr> arguments_;
};

}  // namespace

std::optional<std::vector<Expr>> solveAlongChain(const Group& group) {
  const std::vector<Cond> guards = group.guards();
  if (guards.empty()) return std::nullopt;
  const std::vector<Expr> exits = exitsOf(group, all(guards));
  if (auto values = Chain(group, guards, exits).solve(); values || exits.empty()) return values;
  // An exit whose level has no formula stays in the step, as a condition.
  return Chain(group, guards, {}).solve();
}

}  // namespace pqm::algebra::guess
