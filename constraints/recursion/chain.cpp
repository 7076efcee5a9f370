#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/recursion/group.hpp"
#include "constraints/series/recurrence.hpp"
#include "constraints/series/threshold.hpp"

namespace pqm::algebra {
namespace {

class Chain {
 public:
  explicit Chain(const Group& group)
      : group_(group),
        guards_(group.guards()),
        goesOn_(group.domain && all(guards_)),
        stops_(group.domain && !all(guards_)) {}

  std::optional<std::vector<Expr>> solve() {
    if (guards_.empty() || !separateEquations() || !followArguments()) return std::nullopt;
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
      values[at] = simplify(choose(all(guards_), deep, bases_[at]), group_.domain);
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
      bases_.push_back(simplify(equation.value, stops_));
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

  /// The first level at which a guard fails. That it exists is why the recursion ends.
  std::optional<Expr> chainLength() const {
    std::optional<Expr> length;
    for (const Cond guard : guards_) {
      const Cond atLevel = atLeast(group_.at(guard.subject(), arguments_), 0);
      if (proves(goesOn_, atLevel)) continue;
      const std::optional<Expr> failure = thresholdOf(!atLevel, level_, goesOn_);
      if (!failure) return std::nullopt;
      length = length ? min(*length, *failure) : *failure;
    }
    return length ? std::optional(simplify(*length, goesOn_)) : std::nullopt;
  }

  const Group& group_;
  std::vector<Cond> guards_;
  Cond goesOn_;
  Cond stops_;
  Symbol level_ = freshSymbol("level");
  std::vector<Expr> bases_;
  std::vector<Recurrence> recurrences_;
  std::optional<std::vector<Expr>> step_;
  std::vector<Expr> arguments_;
};

}  // namespace

std::optional<std::vector<Expr>> solveAlongChain(const Group& group) { return Chain(group).solve(); }

}  // namespace pqm::algebra
