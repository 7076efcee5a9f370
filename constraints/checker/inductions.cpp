#include "constraints/checker/inductions.hpp"

#include <algorithm>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/prover.hpp"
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
      const auto isMentioned = [&](const Recurrence& other) {
        return states_[at].value.mentions(other.state);
      };
      if (std::any_of(recurrences_.begin(), recurrences_.end(), isMentioned)) {
        checker_.giveUp();
      } else if (states_[at].slack != nullptr) {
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
  RecursionInduction(Checker& checker, const Recursion& recursion, const Recursion::Equation& equation,
                     const Solutions& solutions)
      : checker_(checker),
        recursion_(recursion),
        own_(solutions.at(equation.function)),
        calls_(recursion.calls),
        value_(equation.value),
        base_(equation.isMonotone ? withoutCalls(equation.value) : equation.value) {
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

  void run() {
    // Any other unknown is a new one at each call, so a solution cannot name it.
    std::vector<Symbol> vocabulary = recursion_.parameters;
    vocabulary.insert(vocabulary.end(), recursion_.givenFunctions.begin(), recursion_.givenFunctions.end());
    if (!own_.value.traits().isOver(vocabulary)) return checker_.giveUp();

    const Cond domain = recursion_.domain;
    const Relation relation = own_.kind == Solution::Kind::Exact ? Relation::Equal : Relation::AtMost;
    std::vector<Cond> guards;
    Cond makesNoCall = domain;
    for (const Recursion::Call& call : calls_) {
      const Cond guard = simplify(conjunctsOver(call.facts, recursion_.parameters), domain);
      if (!contains(guards, guard)) guards.push_back(guard);
      makesNoCall = makesNoCall && !guard;
    }
    checker_.require({"the base of a recursion", {makesNoCall, base_, relation, atCaller_}, candidates_});
    for (const Cond guard : guards) {
      checker_.require({"the step of a recursion",
                        {withHypotheses(domain && guard), value_, relation, atCaller_},
                        candidates_});
    }
    if (recursion_.coverage != Recursion::Coverage::All || checker_.standing() == Standing::Disproved) return;
    // A solution need not make sense for a call that faults further down.
    if (!std::ranges::all_of(calls_, [&](const Recursion::Call& call) { return staysInDomain(call); }))
      checker_.doubtCounterexamples();
    checker_.require({"that a cost of a recursion is never negative",
                      {domain, {}, Relation::AtMost, atCaller_},
                      candidates_});
  }

 private:
  /// A depth takes the larger of two arms, so it may name a call that is not made. Any value will do for
  /// that.
  Expr withoutCalls(Expr value) const {
    for (const Recursion::Equation& callee : recursion_.equations) {
      if (callee.isMonotone)
        value = defining(callee.function, [](std::span<const Expr>) { return Expr(); })(value);
    }
    return value;
  }

  bool staysInDomain(const Recursion::Call& call) const {
    return proves(recursion_.domain && call.facts,
                  substituting(recursion_.parameters, call.arguments)(recursion_.domain));
  }

  /// Puts the hypothesis for one function wherever its value is used.
  void assume(Symbol function, Symbol candidate, Solution::Kind kind) {
    Rewriter byHypothesis = defining(function, [&](std::span<const Expr> given) {
      const std::vector<Expr> arguments(given.begin(), given.end());
      const Expr claimed = unknown(candidate, arguments);
      return kind == Solution::Kind::Exact ? claimed : unknown(function, arguments, claimed);
    });
    value_ = byHypothesis(value_);
    base_ = byHypothesis(base_);
    for (Recursion::Call& call : calls_) {
      call.facts = byHypothesis(call.facts);
      for (Expr& argument : call.arguments) argument = byHypothesis(argument);
    }
  }

  /// It stands for many: one at each index of a loop, or at each level of an inner recursion.
  bool isRepeated(Cond condition) const {
    const std::vector<const Atom*> atoms = atomsOf(condition);
    return std::any_of(atoms.begin(), atoms.end(), [&](const Atom* atom) {
      return atom->kind == Atom::Kind::Variable && !contains(recursion_.parameters, atom->symbol);
    });
  }

  /// A call that is made is in the domain, and gives naturals.
  Cond withHypotheses(Cond facts) const {
    Rewriter expand = expanding(candidates_);
    Cond known = facts;
    for (const Recursion::Call& call : calls_) {
      std::vector<Expr> arguments = call.arguments;
      for (Expr& argument : arguments) argument = expand(argument);
      Rewriter atCall = substituting(recursion_.parameters, arguments);
      const Cond isMade = simplify(expand(call.facts), facts);
      Cond holds = simplify(atCall(recursion_.domain), facts && isMade);
      // The hypothesis then covers just one of them, and a counterexample may have another that faults.
      if (isRepeated(implies(isMade, holds))) checker_.doubtCounterexamples();
      for (const Candidate& candidate : candidates_)
        holds = holds && simplify(atLeast(atCall(candidate.value), 0), facts && isMade);
      known = known && implies(isMade, holds);
    }
    return known;
  }

  Checker& checker_;
  const Recursion& recursion_;
  const Solution& own_;
  // With the hypotheses in place.
  std::vector<Recursion::Call> calls_;
  Expr value_;
  /// The value where no call is made.
  Expr base_;
  Expr atCaller_;
  std::vector<Candidate> candidates_;
};

}  // namespace

void requireSolution(Checker& checker, const std::vector<Recurrence>& recurrences, const Range& range,
                     Cond facts, const std::vector<StateFormula>& states) {
  LoopInduction(checker, recurrences, range, facts, states).run();
}

void requireInvariant(Checker& checker, const std::vector<Recurrence>& recurrences, const Range& range,
                      Cond facts, Cond invariant, const std::vector<Cond>& cases) {
  if (invariant.traits().mentions(range.index)) return checker.giveUp();
  Substitution first;
  Substitution next;
  for (const Recurrence& recurrence : recurrences) {
    first[recurrence.state] = recurrence.initial;
    next[recurrence.state] = recurrence.next;
  }
  std::vector<Cond> steps{facts && range.contains() && invariant};
  for (const Cond test : cases) {
    for (const Cond step : std::exchange(steps, {})) steps.insert(steps.end(), {step && test, step && !test});
  }
  for (const Cond part : conjunctsOf(invariant)) {
    const auto holds = [&](Cond known, const Substitution& states) {
      return part.kind() == Cond::Kind::NonNegative
                 ? Comparison{known, {}, Relation::AtMost, substituting(states)(part.subject())}
                 : Comparison{known, 1, Relation::AtMost, indicator(substituting(states)(part))};
    };
    checker.require({"the base of an invariant of a loop", holds(facts, first)});
    for (const Cond step : steps) checker.require({"the step of an invariant of a loop", holds(step, next)});
  }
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
  RecursionInduction(checker, recursion, equation, solutions).run();
}

}  // namespace pqm::algebra
