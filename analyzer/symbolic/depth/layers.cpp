#include "analyzer/symbolic/depth/layers.hpp"

#include <algorithm>
#include <set>

#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/proof/prover.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm::symbolic {

using namespace algebra;
namespace term = core::term;

namespace {

constexpr std::size_t kMostTouches = 24;

const term::Variable* variableIn(const core::Term* part) { return std::get_if<term::Variable>(&part->node); }

/// The reads in `xs = x :: xs` and its like, which leave the list's wires alone.
void addGatherings(const term::Sequence& sequence, std::set<const core::Term*>& harmless) {
  using enum core::Operation;
  for (const term::Statement& statement : sequence.statements) {
    const auto* target =
        statement.pattern != nullptr ? std::get_if<core::pattern::Bind>(&statement.pattern->node) : nullptr;
    const auto* join = std::get_if<term::Primitive>(&statement.value->node);
    if (target == nullptr || join == nullptr ||
        (join->operation != Cons && join->operation != Snoc && join->operation != Concat))
      continue;
    for (const core::Term* operand : join->operands) {
      if (variableIn(operand) != nullptr && variableIn(operand)->slot == target->slot)
        harmless.insert(operand);
    }
  }
}

/// The places through which the body reaches the slots; nothing if it has another way.
std::optional<std::set<const term::Place*>> placesReaching(const std::set<core::Slot>& slots,
                                                           const core::Term& body) {
  const std::vector<const core::Term*> terms = core::termsOfActivation(body);
  std::set<const core::Term*> harmless;
  std::set<const term::Place*> places;
  for (const core::Term* each : terms) {
    if (const auto* sequence = std::get_if<term::Sequence>(&each->node)) addGatherings(*sequence, harmless);
    if (const auto* borrow = std::get_if<term::Borrow>(&each->node)) {
      for (const term::Place& place : borrow->places) {
        if (slots.contains(place.root)) places.insert(&place);
      }
    }
  }
  // Adding to a list moves its elements, so indices then say nothing.
  for (const core::Term* read : harmless) {
    if (std::any_of(places.begin(), places.end(),
                    [&](const term::Place* place) { return place->root == variableIn(read)->slot; }))
      return std::nullopt;
  }
  for (const core::Term* each : terms) {
    const auto* primitive = std::get_if<term::Primitive>(&each->node);
    if (primitive != nullptr && primitive->operation == core::Operation::Length)
      harmless.insert(primitive->operands[0]);
  }
  const auto isReached = [&](const term::Variable& variable) { return slots.contains(variable.slot); };
  for (const core::Term* each : terms) {
    const auto* closure = std::get_if<term::Closure>(&each->node);
    if (closure != nullptr && std::any_of(closure->captures.begin(), closure->captures.end(), isReached))
      return std::nullopt;
    if (variableIn(each) != nullptr && isReached(*variableIn(each)) && !harmless.contains(each))
      return std::nullopt;
    if (std::holds_alternative<term::Batch>(each->node)) return std::nullopt;
  }
  return places;
}

/// A touch as made by another iteration, whose inner indices are its own too.
Rewriter inAnotherIteration(const Touch& touch, Symbol index, Expr other) {
  Traits all = touch.facts.traits();
  for (const auto& [from, to] : touch.ranges) {
    all.absorb(from.traits());
    all.absorb(to.traits());
  }
  Substitution renaming{{index, other}};
  for (const Symbol symbol : all.symbols) {
    if (symbol > index) renaming[symbol] = Expr(freshSymbol("other"));
  }
  return substituting(std::move(renaming));
}

bool mayMeet(const Touch& earlier, const Touch& later, const Range& range, Cond facts) {
  if (earlier.place->root != later.place->root) return false;
  const Expr before(freshSymbol("j"));
  Rewriter rename = inAnotherIteration(earlier, range.index, before);
  Cond meet = facts && later.facts && rename(earlier.facts) && less(before, Expr(range.index));
  Cond overlap;
  for (std::size_t level = 0; level < std::min(earlier.ranges.size(), later.ranges.size()); ++level) {
    overlap = overlap && less(rename(earlier.ranges[level].first), later.ranges[level].second) &&
              less(later.ranges[level].first, rename(earlier.ranges[level].second));
  }
  return !proves(meet, !overlap);
}

}  // namespace

bool iterationsAreDisjoint(const term::Loop& loop, const std::vector<Value>& carried,
                           const std::vector<Touch>& touches, const Range& range, Cond facts) {
  std::set<core::Slot> withWires;
  for (std::size_t at = 0; at < carried.size(); ++at) {
    if (!wiresOf(carried[at], facts).isZero()) withWires.insert(loop.carried[at]);
  }
  const auto places = placesReaching(withWires, *loop.body);
  if (!places) return false;
  std::vector<const Touch*> own;
  for (const Touch& touch : touches) {
    const auto isSame = [&](const Touch* other) {
      return other->place->root == touch.place->root && other->ranges == touch.ranges &&
             other->facts == touch.facts;
    };
    if (places->contains(touch.place) && std::none_of(own.begin(), own.end(), isSame)) own.push_back(&touch);
    if (own.size() > kMostTouches) return false;
  }
  return std::none_of(own.begin(), own.end(), [&](const Touch* earlier) {
    return std::any_of(own.begin(), own.end(),
                       [&](const Touch* later) { return mayMeet(*earlier, *later, range, facts); });
  });
}

}  // namespace pqm::symbolic
