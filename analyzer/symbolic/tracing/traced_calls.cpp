#include "analyzer/symbolic/tracing/traced_calls.hpp"

#include <algorithm>

#include "analyzer/depth/routine.hpp"
#include "analyzer/symbolic/calls/calls.hpp"
#include "analyzer/symbolic/domain.hpp"
#include "analyzer/symbolic/instance.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/on_exit.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;
using depth::Origin;
using depth::WireSet;

namespace {

constexpr double kHeaviestFollowed = 30'000;
constexpr std::size_t kMostOpenRecursions = 8;
constexpr std::size_t kMostFollowedMembers = 6;
constexpr Work kWorkForOneRecursion{16'000'000};
constexpr Work kWorkForUnrolling{200'000};

Origin originOf(const Leaf& leaf) {
  return static_cast<Origin>(leaf.address.at(0).integer().value().get_ui());
}

/// The caller's address for one of the callee's, with the cases of its port joined again.
depth::Address addressThrough(const std::vector<depth::Transfer>& ports, Origin origin,
                              const std::vector<Expr>& place, Cond facts) {
  depth::Address address;
  for (const auto& [port, actual] : ports) {
    if (port.origin != origin) continue;
    Substitution positions;
    for (std::size_t at = 0; at < place.size(); ++at) positions[port.place[at].atom()->symbol] = place[at];
    Rewriter there = substituting(std::move(positions));
    depth::Address here = depth::addressIn(actual.origin, actual.place);
    const Cond isHere = address.empty() ? Cond() : simplify(there(actual.guard), facts);
    address.resize(std::max(address.size(), here.size()));
    here.resize(address.size());
    for (std::size_t at = 0; at < address.size(); ++at)
      address[at] = choose(isHere, there(here[at]), address[at]);
  }
  // A call that is handed no such wire returns none.
  return address.empty() ? depth::addressIn(origin, place) : address;
}

}  // namespace

/// The function that was being summarised is one member of a recursion that is open already.
struct TracedCalls::CallsAnOuterRecursion : std::exception {};

TracedCalls::TracedCalls(Domain& domain, Tracer& tracer)
    : domain_(domain), path_(domain.path()), tracer_(tracer) {}

Outcome TracedCalls::apart(const std::function<Value()>& run) {
  const OnExit leave([this, outer = std::exchange(open_, {})] { open_ = outer; });
  return path_.explore(run);
}

bool TracedCalls::serves(const Traced& traced, const Value& bare) const {
  return &calleeOf(traced.inputs) == &calleeOf(bare) && traced.direction == tracer_.direction() &&
         traced.shapes.appliesTo(bare, path_);
}

Value TracedCalls::follow(const Value& input, const core::Term& term) {
  const double before = domain_.weight();
  Value result = domain_.enter(input, term);
  weights_[&calleeOf(input)] = domain_.weight() - before;
  return result;
}

/// A few calls that a constant counts down are seen more closely one by one.
std::optional<Outcome> TracedCalls::unrolled(const Value& input, const core::Term& term) {
  try {
    return attempt(kWorkForUnrolling,
                   [&] { return std::optional(path_.explore([&] { return follow(input, term); })); });
  } catch (const Stuck&) {
    return std::nullopt;
  } catch (const depth::Untraceable&) {
    return std::nullopt;
  }
}

Value TracedCalls::call(const Value& input, const core::Term& term) {
  const core::Function& function = calleeOf(input);
  const bool mayRecurse = domain_.mayRecurse(function);
  if (!mayRecurse && weights_[&function] <= kHeaviestFollowed) return follow(input, term);

  const Value bare = withoutAddresses(input);
  const auto open =
      std::find_if(open_.rbegin(), open_.rend(), [&](const Traced* each) { return serves(*each, bare); });
  if (open == open_.rbegin() && !open_.empty()) return callAgain(**open, input);
  if (open != open_.rend()) throw CallsAnOuterRecursion();

  Outcome counted =
      tracer_.untraced([&] { return domain_.call(Domain::first(bare), Domain::second(bare), term); });
  if (!counted.value) throw PathEnds();
  if (!input.hasWires() && !counted.value->hasWires() && counted.effect.counts[Tally::Gates].isZero() &&
      !tracer_.isScheduled())
    return *counted.value;
  try {
    const Traced* traced = tracedFor(bare, term);
    if (traced != nullptr && traced->shapes.hasConstantMeasure(bare, path_.facts())) {
      if (const std::optional<Outcome> outcome = unrolled(input, term)) return path_.continueWith(*outcome);
    }
    if (traced != nullptr && traced->block) return use(*traced, input);

  } catch (const CallsAnOuterRecursion&) {
    if (followedMembers_ < kMostFollowedMembers) {
      ++followedMembers_;
      const OnExit leave([this] { --followedMembers_; });
      return follow(input, term);
    }
  }
  return tracer_.asOneBlock(input, counted);
}

auto TracedCalls::tracedFor(const Value& bare, const core::Term& term) -> const Traced* {
  std::deque<Traced>& known = traced_[&calleeOf(bare)];
  if (const auto found = std::ranges::find_if(known, [&](const Traced& each) { return serves(each, bare); });
      found != known.end())
    return &*found;
  if (open_.size() == kMostOpenRecursions) return nullptr;

  std::optional<Traced> traced;
  const auto summarise = [&] {
    std::optional<Summary> shapes;
    tracer_.untraced([&] {
      shapes = domain_.calls().shapesOf(bare, term);
      return Value();
    });
    if (!shapes || !shapes->outcome.value) return;
    const Value inputs = tracer_.addresser().fresh(shapes->inputs.value(), {});
    shapes->outcome.value =
        tracer_.addresser().like(*shapes->outcome.value, inputs, {}, shapes->outcome.facts);
    traced = {std::move(*shapes), tracer_.direction(), inputs};
    traced->block = blockOf(*traced, term);
  };
  try {
    attempt(kWorkForOneRecursion, summarise);
  } catch (const Stuck&) {
    return nullptr;
  } catch (const depth::Untraceable&) {
    return nullptr;
  }
  return traced && serves(*traced, bare) ? &known.emplace_back(std::move(*traced)) : nullptr;
}

std::optional<depth::Block> TracedCalls::blockOf(const Traced& traced, const core::Term& term) {
  const Template& inputs = traced.shapes.inputs;
  const Outcome& returned = traced.shapes.outcome;
  depth::Routine routine{inputs.variables(), inputs.sizes()};
  routine.domain = conjunctsOver(returned.facts && traced.shapes.premise, routine.parameters);
  for (const Template::Filling& filling : inputs.match(inputs.value(), {})) {
    if (filling.hole.offset) routine.tables.insert(filling.hole.symbol);
  }
  for (const Leaf& leaf : leavesOf(pairOf(traced.inputs, *returned.value))) {
    // Such a length is another unknown at each call.
    if (leaf.guard.traits().hasUnknown) return std::nullopt;
    if (std::ranges::count(routine.ports, originOf(leaf), &WireSet::origin) == 0)
      routine.ports.push_back({originOf(leaf), leaf.place(), leaf.positions, leaf.guard});
  }
  if (tracer_.isScheduled()) routine.ports.insert(routine.ports.end(), {{Origin::Answers}, {Origin::Freed}});

  open_.push_back(&traced);
  const OnExit leave([this] { open_.pop_back(); });
  const Outcome body = path_.explore(routine.domain, {}, [&] {
    tracer_.move(domain_.enter(traced.inputs, term), *returned.value);
    return Value();
  });
  if (!body.value) return std::nullopt;
  routine.body = depth::sequenceOf(body.effect.trace);
  return depth::summaryOf(routine);
}

auto TracedCalls::bind(const Traced& traced, const Value& input) -> Bound {
  const Outcome outcome = traced.shapes.at(withoutAddresses(input), path_);
  if (!outcome.value) throw PathEnds();
  path_.assume(outcome.facts);
  const Cond facts = path_.facts();

  Bound bound{{}, transfersBetween(input, traced.inputs, facts)};
  for (depth::Transfer& port : bound.ports) std::swap(port.from, port.to);
  std::set<Origin> given;
  for (const Leaf& leaf : leavesOf(traced.inputs)) given.insert(originOf(leaf));
  bound.result = readdressed(*outcome.value, [&](const Leaf& leaf) {
    const std::vector<Expr> place = leaf.place();
    if (!given.contains(originOf(leaf))) {
      std::vector<Expr> own = path_.scope();
      own.insert(own.end(), place.begin(), place.end());
      const Origin origin = tracer_.addresser().newOrigin();
      bound.ports.push_back(
          {{originOf(leaf), place, leaf.positions, leaf.guard}, {origin, own, leaf.positions, leaf.guard}});
      return depth::addressIn(origin, own);
    }
    return addressThrough(bound.ports, originOf(leaf), place, facts && leaf.guard);
  });
  return bound;
}

Value TracedCalls::callAgain(const Traced& open, const Value& input) {
  std::vector<Expr> arguments;
  for (const Template::Filling& filling : open.shapes.inputs.match(withoutAddresses(input), path_.facts())) {
    if (!filling.hole.positional) arguments.push_back(filling.formula.value_or(Expr()));
    if (filling.hole.offset && filling.formula && !filling.isOwnTable()) throw depth::Untraceable();
  }
  Bound bound = bind(open, input);
  tracer_.record(depth::partOf(depth::Call{std::move(arguments), std::move(bound.ports)}));
  return bound.result;
}

Value TracedCalls::use(const Traced& traced, const Value& input) {
  const Bound bound = bind(traced, input);
  Instance instance(path_);
  for (const Template::Filling& filling : traced.shapes.inputs.match(withoutAddresses(input), path_.facts()))
    instance.fill(filling, filling.formula.value_or(Expr()));
  const depth::Block here =
      depth::changed(*traced.block, [&](Expr formula) { return instance.of(formula, path_.facts()); });
  tracer_.record(depth::partOf(depth::onPorts(here, bound.ports)));
  return bound.result;
}

}  // namespace pqm::symbolic
