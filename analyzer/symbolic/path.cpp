#include "analyzer/symbolic/path.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/evidence/log.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

Cond learnt(Cond before, Cond after) {
  const std::vector<Cond> old = conjunctsOf(before);
  std::vector<Cond> fresh = conjunctsOf(after);
  std::erase_if(fresh, [&](Cond fact) { return contains(old, fact); });
  return all(std::move(fresh));
}

std::vector<Expr> Path::scopeWith(Symbol index) const {
  std::vector<Expr> inner = scope();
  inner.emplace_back(index);
  return inner;
}

Outcome Path::explore(Cond facts, std::vector<Expr> scope, const std::function<Value()>& run) {
  layers_.push_back({.outcome = {.facts = facts}, .scope = std::move(scope)});
  try {
    Value value = run();
    top().outcome.value = std::move(value);
  } catch (const PathEnds&) {
    top().outcome.value.reset();
  } catch (...) {
    layers_.pop_back();
    throw;
  }
  Layer layer = std::move(top());
  layers_.pop_back();
  layer.outcome.effect.counts.add(Tally::Steps, Expr(Integer(layer.steps)));
  return std::move(layer.outcome);
}

void Path::inherit(const Outcome& outcome) {
  Outcome& own = top().outcome;
  own.obligations.insert(own.obligations.end(), outcome.obligations.begin(), outcome.obligations.end());
  own.calls.insert(own.calls.end(), outcome.calls.begin(), outcome.calls.end());
  own.profiles.insert(own.profiles.end(), outcome.profiles.begin(), outcome.profiles.end());

  own.mayNotEnd = own.mayNotEnd || outcome.mayNotEnd;
  own.approximate = own.approximate || outcome.approximate;
  own.hidesCalls = own.hidesCalls || outcome.hidesCalls || (!outcome.value && !outcome.calls.empty());
  if (!outcome.value && outcome.mayNotEnd) chargeWithoutLimit(outcome);
}

/// A path that faults has no cost, unless a run never gets as far as the fault.
void Path::chargeWithoutLimit(const Outcome& endless) {
  const Span span = endless.obligations.empty() ? Span() : endless.obligations.back().check.span;
  const Reason reason{span, "it could not be shown that a run gets as far as this fault"};
  Effect effect;
  for (const auto& entry : endless.effect.counts) effect.counts.set(entry.first, anything(reason));
  effect.rise =
      endless.effect.rise.transformed([&](Expr rise) { return rise.isZero() ? rise : anything(reason); });
  charge(effect);
}

Value Path::continueWith(const Outcome& outcome) {
  inherit(outcome);
  if (!outcome.value) throw PathEnds();
  charge(outcome.effect);
  assume(outcome.facts);
  return *outcome.value;
}

void Path::assume(Cond fact) {
  top().outcome.facts = facts() && fact;
  if (facts().isFalse()) throw PathEnds();
}

void Path::ensure(Cond goal, const Check& check) {
  if (goal.isTrue()) return;
  const Purpose purpose([&] { return purposeOf(check); });
  if (!goal.isFalse() && proves(facts(), goal)) return;
  top().outcome.obligations.push_back({check, facts(), goal});
  if (proves(facts(), !goal)) throw PathEnds();
  assume(goal);
}

void Path::charge(const Effect& effect) {
  Effect& own = top().outcome.effect;
  own.append(effect, facts());
  for (const auto& entry : effect.counts) {
    if (!entry.second.traits().hasUnknown) continue;
    const Gathering gathering(groundsOf(entry.first));
    own.counts.set(entry.first, condensed(own.counts[entry.first]));
  }
}

/// A count that has gathered many unknowns becomes one unknown between the same bounds.
Expr Path::condensed(Expr count) {
  constexpr std::size_t kMostUnknownTerms = 48;
  if (count.terms().size() <= kMostUnknownTerms) return count;
  const std::vector<Symbol>& symbols = count.traits().symbols;
  const auto cause =
      std::find_if(symbols.begin(), symbols.end(), [&](Symbol symbol) { return reasons_.contains(symbol); });
  const std::optional<Expr> most = cause != symbols.end() ? upperBound(count, facts()) : std::nullopt;
  if (!most) return count;
  const Expr least = lowerBound(count, facts()).value_or(Expr());
  return least + anything(reasons_.at(*cause), *most - least);
}

void Path::restart() { top() = {.outcome = {.facts = facts()}}; }

void Path::openBox() { top().boxes.push_back({std::exchange(top().outcome.effect, {})}); }

Value Path::closeBox(Value output) {
  Box box = std::move(top().boxes.back());
  top().boxes.pop_back();
  Effect inside = std::exchange(top().outcome.effect, std::move(box.outside));
  top().outcome.effect.counts.add(Tally::Steps, inside.counts[Tally::Steps]);
  inside.counts.set(Tally::Steps, {});
  const Wires peak = wiresOf(box.input, facts()) + inside.rise;
  return Value::of(Circuit{std::move(box.input), std::move(output), std::move(inside.counts), peak,
                           std::move(box.timing)});
}

Symbol Path::newUnknown(Reason reason) {
  const Symbol symbol = freshSymbol("unknown");
  reasons_.emplace(symbol, std::move(reason));
  return symbol;
}

Expr Path::anything(Reason reason, std::optional<Expr> ceiling) {
  return unknown(newUnknown(std::move(reason)), scope(), ceiling);
}

bool Path::dependsOnUnknownData(const Traits& traits) const {
  return std::any_of(traits.symbols.begin(), traits.symbols.end(),
                     [&](Symbol symbol) { return reasons_.contains(symbol); });
}

const Reason* Path::reasonFor(Symbol symbol) const {
  const auto found = reasons_.find(symbol);
  return found != reasons_.end() ? &found->second : nullptr;
}

Grounds& Path::groundsOf(const Counter& counter) {
  const auto hasOpenBox = [](const Layer& layer) { return !layer.boxes.empty(); };
  return evidence_.ofCount(counter, std::any_of(layers_.begin(), layers_.end(), hasOpenBox));
}

void Path::noteOpenSeries(const Span& span) {
  markApproximate();
  if (firstOpenSeries_.file == nullptr) firstOpenSeries_ = span;
}

}  // namespace pqm::symbolic
