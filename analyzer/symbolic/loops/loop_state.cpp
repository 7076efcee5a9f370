#include "analyzer/symbolic/loops/loop_state.hpp"

#include <algorithm>
#include <optional>

#include "analyzer/symbolic/instance.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/solve/loops.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

constexpr Work kWorkForOneList{2'000'000};

class StateSolver {
 public:
  StateSolver(const Template& state, const Value& initial, const Outcome& probe, const Range& range,
              const Span& span, Path& path)
      : first_(state.match(initial, path.facts())),
        next_(state.match(probe.value->as<Pair>().second, probe.facts)),
        lists_(next_.size()),
        range_(range),
        span_(span),
        path_(path) {}

  /// The numbers in lists need the lists' lengths, and other numbers may need them, so the two take turns.
  LoopState solve() {
    std::vector<std::optional<Expr>> numbers = solveNumbers();
    bool progress = false;
    for (std::size_t at = 0; at < next_.size(); ++at) {
      if (!next_[at].hole.positional || next_[at].hole.isDepth) continue;
      lists_[at] = attempt(kWorkForOneList, [&] { return solveList(at, numbers); });
      progress = progress || lists_[at];
    }
    if (progress && unsolvedNumbers_) numbers = solveNumbers();

    LoopState result{.isSolved = !unsolvedNumbers_};
    for (std::size_t at = 0; at < next_.size(); ++at) {
      if (next_[at].hole.isDepth) continue;
      const std::optional<Expr> formula = next_[at].hole.positional ? lists_[at] : numbers[at];
      if (!formula || unsolvedNumbers_ || formula->traits().binderDepth > 0) path_.markApproximate();
      if (!formula) continue;
      if (formula->traits().binderDepth > 0) path_.noteOpenSeries(span_);
      result.formulas.emplace_back(next_[at], *formula);
      // A part that a state lacks has a meaningless formula.
      if (next_[at].presence.isTrue() && first_[at].formula && first_[at].presence.isTrue() &&
          next_[at].formula) {
        result.facts = result.facts && atLeast(*formula, 0);
      }
      result.dependsOnOutcomes =
          result.dependsOnOutcomes || next_[at].formula.value_or(Expr()).traits().hasUnknown;
    }
    return result;
  }

 private:
  void fillLists(Instance& instance) const {
    for (std::size_t at = 0; at < next_.size(); ++at) {
      if (lists_[at]) instance.fill(next_[at], *lists_[at]);
    }
  }

  std::vector<std::optional<Expr>> solveNumbers() {
    Instance known(path_);
    fillLists(known);
    std::vector<Recurrence> recurrences;
    std::vector<std::size_t> origins;
    unsolvedNumbers_ = false;
    for (std::size_t at = 0; at < next_.size(); ++at) {
      const Symbol symbol = next_[at].hole.symbol;
      if (next_[at].hole.positional) continue;
      const Expr next =
          known.of(next_[at].formula.value_or(Expr(symbol)), path_.facts() && range_.contains());
      recurrences.push_back({symbol, first_[at].formula.value_or(Expr()), next});
      origins.push_back(at);
      unsolvedNumbers_ = unsolvedNumbers_ || mentionsOpenList(next);
    }
    const auto makeUnknown = [&](std::size_t position, std::optional<Expr> ceiling) {
      unsolvedNumbers_ = true;
      return unknown(path_.newUnknown(reasonFor(recurrences[position])), path_.scopeWith(range_.index),
                     next_[origins[position]].isTruth ? std::optional(Expr(1)) : ceiling);
    };
    const std::vector<Expr> solutions = solveRecurrences(recurrences, range_, path_.facts(), makeUnknown);
    std::vector<std::optional<Expr>> numbers(next_.size());
    for (std::size_t position = 0; position < origins.size(); ++position)
      numbers[origins[position]] = solutions[position];
    return numbers;
  }

  Reason reasonFor(const Recurrence& recurrence) const {
    for (const Symbol symbol : recurrence.next.traits().symbols) {
      if (const Reason* reason = path_.reasonFor(symbol)) return *reason;
    }
    return {span_, "no formula was found for a number that this loop changes"};
  }

  bool mentionsOpenList(Expr formula) const {
    return std::any_of(next_.begin(), next_.end(), [&](const Template::Filling& filling) {
      return filling.hole.positional && formula.mentions(filling.hole.symbol);
    });
  }

  /// The formula of a list's elements, with the numbers and lists that are solved so far in place.
  std::optional<Expr> solveList(std::size_t at, const std::vector<std::optional<Expr>>& numbers) {
    const Template::Filling& filling = next_[at];
    if (!filling.formula) return std::nullopt;
    Instance known(path_);
    fillLists(known);
    for (std::size_t other = 0; other < numbers.size(); ++other) {
      if (!numbers[other]) continue;
      // Such a number mentions the list at earlier iterations, which the induction does not cover.
      const Symbol symbol = next_[other].hole.symbol;
      const bool isUsed = filling.formula->mentions(symbol) || filling.presence.traits().mentions(symbol);
      if (isUsed && mentionsOpenList(*numbers[other])) return std::nullopt;
      known.fill(next_[other], *numbers[other]);
    }
    Substitution samePositions;
    for (std::size_t k = 0; k < filling.positions.size(); ++k)
      samePositions[first_[at].positions[k]] = Expr(filling.positions[k]);
    const Cond isNext = known.of(filling.presence);
    const ListRecurrence list{
        .function = filling.hole.symbol,
        .positions = filling.positions,
        .initial = first_[at].at(filling.positions),
        .isInitial = substituting(std::move(samePositions))(first_[at].presence),
        .next = known.of(*filling.formula, path_.facts() && range_.contains() && isNext),
        .isNext = isNext};
    const std::optional<Expr> element = solveListRecurrence(list, range_, path_.facts());
    return element && !mentionsOpenList(*element) ? element : std::nullopt;
  }

  std::vector<Template::Filling> first_;
  std::vector<Template::Filling> next_;
  std::vector<std::optional<Expr>> lists_;
  bool unsolvedNumbers_ = false;
  const Range& range_;
  Span span_;
  Path& path_;
};

}  // namespace

Effect takeStoredPart(Effect& iteration, const LoopState& state) {
  const auto take = [&](Expr& cost, bool acceptsUnknowns) {
    Expr stored;
    for (const auto& [filling, level] : state.formulas) {
      if (filling.hole.positional || !filling.formula || !filling.presence.isTrue()) continue;
      if (level.traits().hasUnknown && (!acceptsUnknowns || !state.isSolved)) continue;
      const Expr change = *filling.formula - Expr(filling.hole.symbol);
      const auto isHardToSum = [](const Term& term) { return term.monomial->traits.depth > 1; };
      const auto hard = std::find_if(change.terms().begin(), change.terms().end(), isHardToSum);
      if (hard == change.terms().end()) continue;
      const Expr matching =
          termsWhere(cost, [&](const Term& term) { return term.monomial == hard->monomial; });
      const Rational share =
          matching.isZero() ? Rational() : Rational(matching.terms()[0].coefficient / hard->coefficient);
      if (termsWhere(cost - scaled(change, share), isHardToSum).terms().size() >=
          termsWhere(cost, isHardToSum).terms().size())
        continue;
      cost -= scaled(change, share);
      stored += scaled(level, share);
    }
    return stored;
  };
  Effect stored;
  for (auto [counter, cost] : Counts(iteration.counts)) {
    stored.counts.set(counter, take(cost, false));
    iteration.counts.set(counter, cost);
  }
  for (const Metric kind : kWireMetrics) stored.net[kind] = take(iteration.net[kind], true);
  return stored;
}

LoopState solveLoopState(const Template& state, const Value& initial, const Outcome& probe,
                         const Range& range, const Span& span, Path& path) {
  return StateSolver(state, initial, probe, range, span, path).solve();
}

}  // namespace pqm::symbolic
