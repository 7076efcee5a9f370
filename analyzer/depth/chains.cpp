// Takes    paths that end on some wires.
// Gives    longer ones, through a few iterations of each loop; and by induction through all of them, where
//          iteration i leads from the wire e(i - 1) to e(i).
// Sound    since a wire orders its gates whether or not those between are looked at. Only a move can put
// another
//          wire at an address, so a path does not skip a part that may exchange its wire.

#include "analyzer/depth/chains.hpp"

#include <algorithm>

#include "analyzer/depth/loop_forms.hpp"
#include "analyzer/depth/meeting.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr std::size_t kMostEntries = 4;
constexpr std::size_t kMostThreads = 6;
constexpr std::size_t kMostLeavesWalked = 64;

Frontier eitherWay(Cond condition, Cond facts, const std::function<Frontier(Cond)>& then,
                   const std::function<Frontier(Cond)>& otherwise) {
  if (const std::optional<bool> holds = decide(facts, condition)) return (*holds ? then : otherwise)(facts);
  const Frontier yes = then(facts && condition);
  return Frontier::either(condition, yes, otherwise(facts && !condition), facts);
}

/// For a loop with two iterations or more.
class LoopWalk {
 public:
  LoopWalk(const Loop& loop, Cond facts)
      : loop_(loop), facts_(facts), index_(loop.range.index), last_(loop.range.count - 1) {
    for (const WireSet& set : wiresUsedBy(loop.body)) used_.push_back(set);
    for (const WireSet& set : wiresExchangedBy(loop.body)) exchanged_.push_back(set.throughout(loop.range));
  }

  Frontier from(const Frontier& before) {
    const Frontier passing = before.without(exchanged_, facts_);
    Frontier after = passing;
    Frontier atLast = passing;
    for (const Expr entry : entriesFor(before)) {
      const Frontier entered = through(entry, entry.isZero() ? before : passing);
      const Frontier left = entered.without(exchanged_, facts_);
      after.absorb(left, facts_);
      if (!proves(facts_, less(entry, last_))) continue;
      atLast.absorb(left, facts_);
      for (const Thread& thread : threads()) {
        if (const std::optional<Expr> length = entered.lengthAt(exitOf(thread.exit, entry), facts_))
          atLast.add({exitOf(thread.exit, last_ - 1), *length + gainAfter(entry, thread)}, facts_);
      }
    }
    after.absorb(through(last_, atLast), facts_);
    return after;
  }

 private:
  /// Each iteration but the first and the last leads from the exit of the one before to its own.
  struct Thread {
    WireSet exit;
    Expr gain;
  };

  Frontier through(Expr index, const Frontier& before) const {
    return chainsThrough(iterationOf(loop_, index), before, facts_);
  }

  WireSet exitOf(const WireSet& exit, Expr index) const {
    return exit.changedBy([&](Expr formula) { return simplify(substitute(formula, index_, index), facts_); });
  }

  /// The first iteration, and those that use the wires of the longest paths.
  std::vector<Expr> entriesFor(const Frontier& before) const {
    std::vector<Expr> entries;
    if (before.startsAnywhere() || !exchanged_.empty()) entries.emplace_back();
    for (const Tip& tip : before.tips()) {
      for (const WireSet& set : used_) {
        for (const Substitution& guess : guessesFor(set.throughout(loop_.range), tip.wire, facts_)) {
          const Expr entry = simplify(guess.at(index_), facts_);
          if (entry == last_ || contains(entries, entry) ||
              !proves(facts_, atLeast(entry, 0) && atMost(entry, last_)))
            continue;
          entries.push_back(entry);
          if (entries.size() == kMostEntries) return entries;
        }
      }
    }
    return entries;
  }

  const std::vector<Thread>& threads() {
    if (threads_) return *threads_;
    threads_.emplace();
    const Expr index(index_);
    // The induction may have no step to make, and its facts must not contradict each other for that.
    const Cond step = facts_ && atLeast(index, 1) && less(index, last_);
    if (proves(facts_, atMost(last_, 1))) return *threads_;
    const Frontier exits = chainsThrough(loop_.body, Frontier::anywhere(), step);
    // The first wire of a register is often in every layer, though no longest path of one iteration ends
    // there.
    std::vector<Tip> candidates;
    for (const WireSet& set : used_) {
      const WireSet first{set.origin, std::vector<Expr>(set.place.size())};
      if (!set.placeMentions(index_) && std::ranges::count(candidates, first, &Tip::wire) == 0 &&
          candidates.size() < kMostThreads / 2)
        candidates.push_back({first});
    }
    for (const Tip& tip : exits.tips()) {
      if (std::ranges::count(candidates, tip.wire, &Tip::wire) == 0) candidates.push_back(tip);
    }
    std::size_t tried = 0;
    for (const Tip& tip : candidates) {
      const WireSet entry = tip.wire.changedBy(
          [&](Expr formula) { return simplify(substitute(formula, index_, index - 1), step); });
      const auto mayUseIt = [&](WireSet set) {
        set.guard = {};
        for (const Range& variable : set.variables) set.guard = set.guard && variable.contains();
        return whereIs(entry, set, step).has_value();
      };
      if (std::ranges::none_of(used_, mayUseIt)) continue;
      const std::optional<Expr> gain =
          chainsThrough(loop_.body, Frontier::from(entry), step).lengthAt(tip.wire, step);
      if (gain && !gain->isZero()) threads_->push_back({tip.wire, *gain});
      if (++tried == kMostThreads) break;
    }
    return *threads_;
  }

  /// In the iterations between this one and the last.
  Expr gainAfter(Expr entry, const Thread& thread) const {
    const Range between{freshSymbol("i"), last_ - 1 - entry};
    return sumOver(between, substitute(thread.gain, index_, entry + 1 + Expr(between.index)), facts_);
  }

  const Loop& loop_;
  Cond facts_;
  Symbol index_;
  Expr last_;
  /// By the iteration at the index, and by any iteration.
  std::vector<WireSet> used_;
  std::vector<WireSet> exchanged_;
  std::optional<std::vector<Thread>> threads_;
};

Frontier throughLoop(const Loop& loop, const Frontier& before, Cond facts) {
  const Expr count = loop.range.count;
  std::optional<Part> plainer =
      count.integer().value_or(0) * loop.body->size <= kMostLeavesWalked ? writtenOut(loop) : std::nullopt;
  if (!plainer) plainer = cutInTwo(loop, facts);
  if (!plainer) plainer = byPeriods(loop, facts);
  if (plainer) return chainsThrough(*plainer, before, facts);

  const auto withFew = [&](Cond few) {
    return eitherWay(
        atLeast(count, 1), few,
        [&](Cond one) { return chainsThrough(iterationOf(loop, count - 1), before, one); },
        [&](Cond) { return before; });
  };
  return eitherWay(
      atLeast(count, 2), facts, [&](Cond many) { return LoopWalk(loop, many).from(before); }, withFew);
}

}  // namespace

Frontier chainsThrough(const Part& part, Frontier before, Cond facts) {
  for (const Part& step : stepsOf(part)) {
    if (before.tips().empty() && !before.startsAnywhere()) break;
    if (const auto* block = std::get_if<Block>(&step->kind)) before.cross(*block, facts);
    if (const auto* moves = std::get_if<Moves>(&step->kind)) before.cross(*moves, facts);
    if (const auto* loop = std::get_if<Loop>(&step->kind)) before = throughLoop(*loop, before, facts);
    if (const auto* branch = std::get_if<Branch>(&step->kind)) {
      before = eitherWay(
          branch->condition, facts, [&](Cond known) { return chainsThrough(branch->then, before, known); },
          [&](Cond known) { return chainsThrough(branch->otherwise, before, known); });
    }
  }
  return before;
}

}  // namespace pqm::depth
