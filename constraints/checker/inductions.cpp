#include "constraints/checker/inductions.hpp"

#include <algorithm>

#include "constraints/algebra/contains.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {
namespace {

using Relation = Comparison::Relation;

class LoopInduction {
 public:
  LoopInduction(Checker& checker, const std::vector<Recurrence>& recurrences, const Range& range, Cond facts,
                const std::vector<StateFormula>& states)
      : checker_(checker), recurrences_(recurrences), range_(range), facts_(facts), states_(states) {
    for (std::size_t at = 0; at < states.size(); ++at) {
      candidates_.push_back({freshSymbol("state"), {range.index}, states[at].value});
      before_[recurrences[at].state] = stateAt(at, index());
      if (states[at].slack != nullptr) slacks_.absorb({.symbols = {states[at].slack->symbol}});
    }
  }

  void run() {
    for (std::size_t at = 0; at < states_.size(); ++at) {
      const Recurrence& recurrence = recurrences_[at];
      if (states_[at].slack != nullptr) {
        requireRange(at);
      } else if (recurrence.next != Expr(recurrence.state) || states_[at].value != recurrence.initial) {
        requireClosedForm(at);
      }
    }
  }

 private:
  Expr index() const { return Expr(range_.index); }
  Expr stateAt(std::size_t at, Expr index) const { return unknown(candidates_[at].function, {index}); }
  Expr nextOf(std::size_t at) const { return substituting(before_)(recurrences_[at].next); }

  /// The hypothesis says more than the formulas do: that states are naturals, and that ceilings are reached
  /// without stopping at 0.
  Cond stepFacts(std::size_t at) const {
    const Expr next = recurrences_[at].next;
    Cond facts = facts_ && range_.contains();
    for (std::size_t other = 0; other < states_.size(); ++other) {
      if (!next.mentions(recurrences_[other].state)) continue;
      const auto& [value, slack] = states_[other];
      if (next.traits().depth > 1 || !slacks_.symbols.empty()) facts = facts && atLeast(value, 0);
      if (slack != nullptr && slack->bounded) facts = facts && atLeast(slack->operands.back(), 0);
    }
    return facts;
  }

  void require(std::string_view role, const Comparison& comparison) {
    std::vector<Candidate> used = candidates_;
    std::erase_if(used, [&](const Candidate& candidate) {
      return !comparison.left.mentions(candidate.function) &&
             !comparison.right.mentions(candidate.function) &&
             !comparison.facts.traits().mentions(candidate.function);
    });
    checker_.require({role, comparison, std::move(used)});
  }

  void requireClosedForm(std::size_t at) {
    Cond base = facts_;
    Cond step = stepFacts(at);
    // A slack is whatever makes its own state right.
    for (std::size_t other = 0; other < states_.size(); ++other) {
      if (states_[other].slack == nullptr || !states_[at].value.mentions(states_[other].slack->symbol))
        continue;
      base = base && equal(substitute(states_[other].value, range_.index, {}), recurrences_[other].initial);
      step = step && equal(substitute(states_[other].value, range_.index, index() + 1),
                           expanding(candidates_)(nextOf(other)));
    }
    require("the base of a number that a loop changes",
            {base, recurrences_[at].initial, Relation::Equal, stateAt(at, {})});
    require("the step of a number that a loop changes",
            {step, nextOf(at), Relation::Equal, stateAt(at, index() + 1)});
  }

  void requireRange(std::size_t at) {
    const Atom& slack = *states_[at].slack;
    const Expr floor = states_[at].value - Expr(slack);
    const Expr ceiling = floor + (slack.bounded ? slack.operands.back() : Expr());
    const Cond reached = facts_ && atMost(index(), range_.count);
    if (floor.traits().sharesSymbolWith(slacks_) || ceiling.traits().sharesSymbolWith(slacks_) ||
        !contains(argumentsOf(slack), index()) || !isInteger(floor, reached))
      return checker_.giveUp();
    const Expr initial = recurrences_[at].initial;
    const Expr next = nextOf(at);
    const Cond base = facts_ && atLeast(initial, 0);
    const Cond step = stepFacts(at) && atLeast(next, 0);
    const auto first = [&](Expr bound) { return substitute(bound, range_.index, {}); };
    const auto later = [&](Expr bound) { return substitute(bound, range_.index, index() + 1); };
    if (!floor.isZero()) {
      require("the base of a floor under a number that a loop changes",
              {base, first(floor), Relation::AtMost, initial});
      require("the step of a floor under a number that a loop changes",
              {step, later(floor), Relation::AtMost, next});
    }
    if (!slack.bounded) return;
    require("the base of a ceiling on a number that a loop changes",
            {base, initial, Relation::AtMost, first(ceiling)});
    require("the step of a ceiling on a number that a loop changes",
            {step, next, Relation::AtMost, later(ceiling)});
  }

  Checker& checker_;
  const std::vector<Recurrence>& recurrences_;
  const Range& range_;
  Cond facts_;
  const std::vector<StateFormula>& states_;
  std::vector<Candidate> candidates_;
  Substitution before_;
  Traits slacks_;
};

class RecursionInduction {
 public:
  RecursionInduction(const Recursion& recursion, const Recursion::Equation& equation,
                     const Solutions& solutions)
      : recursion_(recursion), value_(equation.value), own_(solutions.at(equation.function)) {
    for (const auto& [function, solution] : solutions) {
      const bool isUsed = function == equation.function || equation.value.mentions(function);
      if (solution.kind == Solution::Kind::None || !isUsed) continue;
      const Symbol candidate = freshSymbol("solution");
      candidates_.push_back({candidate, recursion.parameters, solution.value});
      if (function == equation.function)
        atCaller_ = unknown(candidate, {recursion.parameters.begin(), recursion.parameters.end()});
      assume(function, candidate, solution.kind);
    }
  }

  void run(Checker& checker) {
    const Cond domain = recursion_.domain;
    const Relation relation = own_.kind == Solution::Kind::Exact ? Relation::Equal : Relation::AtMost;
    std::vector<Cond> guards;
    Cond makesNoCall = domain;
    for (const Recursion::Call& call : recursion_.calls) {
      const Cond guard = simplify(conjunctsOver(call.facts, recursion_.parameters), domain);
      if (!contains(guards, guard)) guards.push_back(guard);
      makesNoCall = makesNoCall && !guard;
    }
    checker.require({"the base of a recursion", {makesNoCall, value_, relation, atCaller_}, candidates_});
    for (const Cond guard : guards) {
      checker.require({"the step of a recursion",
                       {withHypotheses(domain && guard), value_, relation, atCaller_},
                       candidates_});
    }
    if (recursion_.coverage == Recursion::Coverage::All) {
      checker.require({"that a cost of a recursion is never negative",
                       {domain, {}, Relation::AtMost, atCaller_},
                       candidates_});
    }
  }

 private:
  /// Puts the hypothesis for one function in the equation.
  void assume(Symbol function, Symbol candidate, Solution::Kind kind) {
    value_ = defining(function, [&](std::span<const Expr> given) {
      const std::vector<Expr> arguments(given.begin(), given.end());
      const Expr claimed = unknown(candidate, arguments);
      return kind == Solution::Kind::Exact ? claimed : unknown(function, arguments, claimed);
    })(value_);
  }

  /// A call that is made is in the domain, and gives naturals.
  Cond withHypotheses(Cond facts) const {
    Cond known = facts;
    for (const Recursion::Call& call : recursion_.calls) {
      // What stands for the results of other calls is about to be replaced.
      const auto isSolved = [&](const Recursion::Equation& each) {
        return call.facts.traits().mentions(each.function) ||
               std::any_of(call.arguments.begin(), call.arguments.end(),
                           [&](Expr argument) { return argument.mentions(each.function); });
      };
      if (std::any_of(recursion_.equations.begin(), recursion_.equations.end(), isSolved)) continue;
      Rewriter atCall = substituting(recursion_.parameters, call.arguments);
      Cond holds = atCall(recursion_.domain);
      for (const Candidate& candidate : candidates_) holds = holds && atLeast(atCall(candidate.value), 0);
      const Cond isMade = simplify(call.facts, facts);
      known = known && implies(isMade, simplify(holds, facts && isMade));
    }
    return known;
  }

  const Recursion& recursion_;
  Expr value_;
  const Solution& own_;
  Expr atCaller_;
  std::vector<Candidate> candidates_;
};

}  // namespace

void requireSolution(Checker& checker, const std::vector<Recurrence>& recurrences, const Range& range,
                     Cond facts, const std::vector<StateFormula>& states) {
  LoopInduction(checker, recurrences, range, facts, states).run();
}

void requireSolution(Checker& checker, const ListRecurrence& list, const Range& range, Cond facts,
                     Expr element) {
  Candidate candidate{freshSymbol("element"), {range.index}, element};
  candidate.parameters.insert(candidate.parameters.end(), list.positions.begin(), list.positions.end());
  const auto elementAt = [&](Expr iteration, std::span<const Expr> positions) {
    std::vector<Expr> arguments{iteration};
    arguments.insert(arguments.end(), positions.begin(), positions.end());
    return unknown(candidate.function, std::move(arguments));
  };
  const Expr index(range.index);
  const std::vector<Expr> here(list.positions.begin(), list.positions.end());
  if (list.initial) {
    checker.require({"the base of the elements of a list that a loop changes",
                     {facts && list.isInitial, *list.initial, Relation::Equal, elementAt({}, here)},
                     {candidate}});
  }
  Rewriter byHypothesis = defining(list.function, [&](std::span<const Expr> arguments) {
    return elementAt(index, arguments.last(here.size()));
  });
  checker.require({"the step of the elements of a list that a loop changes",
                   {facts && range.contains() && byHypothesis(list.isNext), byHypothesis(list.next),
                    Relation::Equal, elementAt(index + 1, here)},
                   {candidate}});
}

void requireSolution(Checker& checker, const Recursion& recursion, const Recursion::Equation& equation,
                     const Solutions& solutions) {
  RecursionInduction(recursion, equation, solutions).run(checker);
}

}  // namespace pqm::algebra
