#include "analyzer/depth/frontier.hpp"

#include <algorithm>

#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/meeting.hpp"
#include "constraints/algebra/backwards.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

/// Those at constant places cost no proofs, so straight-line code keeps them all.
constexpr std::size_t kMostTips = 20;
constexpr std::size_t kMostConstantTips = 512;
constexpr std::size_t kMostTermsOfALength = 40;
constexpr double kWorthOfAPlainTerm = 0.01;

/// Either is a lower bound, so their maximum is taken only where each has something to add.
Expr longerOf(Expr one, Expr other, Cond facts) {
  const Expr both = larger(one, other, facts);
  if (both == one || both == other || termsWithin(both) <= kMostTermsOfALength) return both;
  return seemingSize(one - other, facts) >= 0 ? one : other;
}

bool isConstant(const WireSet& wire) { return std::ranges::all_of(wire.place, &Expr::isConstant); }

WireSet memberOf(const WireSet& set, const Substitution& values, Cond facts) {
  Rewriter there = substituting(values);
  WireSet member = set.changedBy([&](Expr formula) { return simplify(there(formula), facts); });
  member.variables.clear();
  return member;
}

}  // namespace

std::vector<WireSet> endsOf(const WireSet& set, Cond facts) {
  std::vector<WireSet> ends;
  for (const bool isLast : {false, true}) {
    Substitution values;
    Cond areNatural;
    for (const Range& variable : Backwards(set.variables)) {
      values[variable.index] = isLast ? substituting(values)(variable.count) - 1 : Expr();
      areNatural = areNatural && atLeast(values[variable.index], 0);
    }
    WireSet end = memberOf(set, values, facts);
    if (proves(facts, areNatural && std::exchange(end.guard, {})) && !contains(ends, end))
      ends.push_back(std::move(end));
    if (set.variables.empty()) break;
  }
  return ends;
}

Frontier Frontier::from(const WireSet& wire) {
  Frontier frontier(false);
  frontier.add({wire, {}}, {});
  return frontier;
}

std::optional<Expr> Frontier::lengthAt(const WireSet& wire, Cond facts) const {
  std::optional<Expr> length = startsAnywhere_ ? std::optional(Expr()) : std::nullopt;
  for (const Tip& tip : tips_) {
    if (haveSamePlace(tip.wire, wire, facts))
      length = longerOf(length.value_or(tip.length), tip.length, facts);
  }
  return length;
}

void Frontier::add(Tip tip, Cond facts) {
  longest_ = longerOf(longest_, tip.length, facts);
  const auto removeAt = [&](std::ptrdiff_t at) {
    tips_.erase(tips_.begin() + at);
    sizes_.erase(sizes_.begin() + at);
  };
  if (const auto same = std::ranges::find(tips_, tip.wire, &Tip::wire); same != tips_.end()) {
    tip.length = longerOf(same->length, tip.length, facts);
    removeAt(same - tips_.begin());
  }
  // Of equal paths, that on the plainer wire is the easier to extend.
  double size = seemingSize(tip.length, facts);
  for (const Expr formula : tip.wire.place)
    size -= kWorthOfAPlainTerm * static_cast<double>(termsWithin(formula));
  const std::ptrdiff_t rank = std::ranges::upper_bound(sizes_, size, std::greater<>()) - sizes_.begin();
  tips_.insert(tips_.begin() + rank, std::move(tip));
  sizes_.insert(sizes_.begin() + rank, size);
  const auto isPlain = [](const Tip& each) { return isConstant(each.wire) && each.length.isConstant(); };
  if (tips_.size() > kMostConstantTips || (tips_.size() > kMostTips && !std::ranges::all_of(tips_, isPlain)))
    removeAt(std::ssize(tips_) - 1);
}

void Frontier::absorb(const Frontier& other, Cond facts) {
  longest_ = longerOf(longest_, other.longest_, facts);
  for (const Tip& tip : other.tips_) {
    const auto isSame = [&](const Tip& own) { return own.length == tip.length && own.wire == tip.wire; };
    if (std::ranges::none_of(tips_, isSame)) add(tip, facts);
  }
}

Frontier Frontier::withoutTips() const {
  Frontier rest(startsAnywhere_);
  rest.longest_ = longest_;
  return rest;
}

Frontier Frontier::without(const std::vector<WireSet>& wires, Cond facts) const {
  Frontier rest = withoutTips();
  for (std::size_t at = 0; at < tips_.size(); ++at) {
    const auto mayHaveIt = [&](const WireSet& set) {
      return meetingOf(tips_[at].wire, set, facts).has_value();
    };
    if (std::ranges::any_of(wires, mayHaveIt)) continue;
    rest.tips_.push_back(tips_[at]);
    rest.sizes_.push_back(sizes_[at]);
  }
  return rest;
}

Frontier Frontier::either(Cond condition, const Frontier& then, const Frontier& otherwise, Cond facts) {
  const auto joined = [&](Expr a, Expr b) {
    if (a == b) return a;
    return condition.traits().hasUnknown || isIntricate(condition) ? smaller(a, b, facts)
                                                                   : simplify(choose(condition, a, b), facts);
  };
  Frontier result(then.startsAnywhere_);
  result.longest_ = joined(then.longest_, otherwise.longest_);
  for (const Frontier* arm : {&then, &otherwise}) {
    for (const Tip& tip : arm->tips_) {
      if (std::ranges::count(result.tips_, tip.wire, &Tip::wire) > 0) continue;
      const std::optional<Expr> yes = then.lengthAt(tip.wire, facts && condition);
      const std::optional<Expr> no = otherwise.lengthAt(tip.wire, facts && !condition);
      if (yes && no) result.add({tip.wire, joined(*yes, *no)}, facts);
    }
  }
  return result;
}

void Frontier::cross(const Block& block, Cond facts) {
  const Frontier before = *this;
  if (!block.exchanged.empty()) *this = without(block.exchanged, facts);
  for (const Link& link : block.links) {
    const std::optional<bool> holds = decide(facts, link.guard);
    if (holds == true) follow(link, before, facts);
    if (holds) continue;
    Frontier followed = *this;
    followed.follow(link, before, facts && link.guard);
    *this = either(link.guard, followed, *this, facts);
  }
}

void Frontier::follow(const Link& link, const Frontier& before, Cond facts) {
  std::optional<Expr> entered = startsAnywhere_ ? std::optional(Expr()) : std::nullopt;
  const auto isIn = [&](const WireSet& wire, const std::vector<WireSet>& sets) {
    return std::ranges::any_of(sets,
                               [&](const WireSet& set) { return whereIs(wire, set, facts).has_value(); });
  };
  std::vector<WireSet> exits;
  for (const Tip& tip : before.tips_) {
    if (!isIn(tip.wire, link.from)) continue;
    entered = longerOf(entered.value_or(tip.length), tip.length, facts);
    if (link.to == link.from || isIn(tip.wire, link.to)) exits.push_back(tip.wire);
  }
  if (!entered) return;
  for (const WireSet& set : link.to) std::ranges::move(endsOf(set, facts), std::back_inserter(exits));
  const Expr length = *entered + simplify(link.length, facts);
  longest_ = longerOf(longest_, length, facts);
  for (WireSet& wire : exits) add({std::move(wire), length}, facts);
}

void Frontier::cross(const Moves& moves, Cond facts) {
  std::vector<WireSet> ends;
  std::vector<Tip> moved;
  for (const auto& [from, to] : moves.transfers) {
    ends.insert(ends.end(), {from, to});
    for (const Tip& tip : tips_) {
      if (const std::optional<Substitution> values = whereIs(tip.wire, from, facts))
        moved.push_back({memberOf({to.origin, to.place}, *values, facts), tip.length});
    }
  }
  *this = without(ends, facts);
  for (Tip& tip : moved) add(std::move(tip), facts);
}

}  // namespace pqm::depth
