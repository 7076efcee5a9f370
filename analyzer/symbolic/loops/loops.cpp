#include "analyzer/symbolic/loops/loops.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/depth/loop_depths.hpp"
#include "analyzer/symbolic/instance.hpp"
#include "analyzer/symbolic/loops/loop_state.hpp"
#include "analyzer/symbolic/loops/repeated_effect.hpp"
#include "analyzer/symbolic/operations.hpp"
#include "analyzer/symbolic/values/lists.hpp"
#include "analyzer/symbolic/values/merge.hpp"
#include "analyzer/symbolic/values/overlay.hpp"
#include "analyzer/symbolic/values/template.hpp"
#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/evidence/log.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

/// Each round adds a hole or a part, and few programs need more than three.
constexpr int kMostWidenings = 12;
constexpr std::size_t kMostIterationsUnrolled = 4096;
constexpr int kFewTurns = 16;
constexpr Work kWorkForUnrolling{2'000'000};
constexpr std::size_t kMostIterationsUnrolledFar = 1'000'000;
constexpr Work kWorkForUnrollingFar{10'000'000};

/// What the elements of the list that a loop walks are.
enum class Walk : std::uint8_t { Elements, Rows };

class LoopRun {
 public:
  LoopRun(Domain& domain, const core::term::Loop& loop, const List& list, const Span& span, Walk walk)
      : domain_(domain),
        path_(domain.path()),
        loop_(loop),
        list_(list),
        span_(span),
        walk_(walk),

        initial_(domain.save(loop.carried)),
        count_(simplify(list.length, path_.facts())) {}

  Value run() {
    if (proves(path_.facts(), atMost(count_, 0)) || !findElement(list_, {}))
      return loop_.collects ? listOf({}) : Value();
    const Value result = path_.continueWith(chooseOutcome());
    domain_.restore(loop_.carried, Domain::second(result));
    return Domain::first(result);
  }

 private:
  /// A carried function that gains a layer in each iteration.
  struct Deferred {
    /// Among the functions of the state.
    std::size_t position;
    const core::Function* name;
    Value reference;
    Value layer;
  };

  /// A list that is written out is walked as written. Any other is summarised, and walked only if that loses
  /// something and it is short.
  Outcome chooseOutcome() {
    const bool unrollsFirst = !list_.items.empty() || count_ == 1;
    if (auto outcome = unrollsFirst ? tryUnrolling() : computeConstants()) return *outcome;
    try {
      const Outcome summary = path_.explore([&] { return domain_.isTracing() ? trace() : summarise(); });
      const std::optional<Outcome> unrolled =
          summary.approximate && !unrollsFirst ? tryUnrolling() : std::nullopt;
      return unrolled.value_or(summary);
    } catch (const Stuck&) {
      if (auto outcome = unrollsFirst ? std::nullopt : tryUnrolling()) return *outcome;
      throw;
    }
  }

  /// A few turns on known numbers are quicker to take than to solve. Where they meet a parameter, each turn
  /// would add a term to the formulas.
  std::optional<Outcome> computeConstants() {
    if (loop_.carried.empty() || count_.integer().value_or(kFewTurns + 1) > kFewTurns ||
        !initial_.traits().symbols.empty() || !wiresOf(initial_, {}).isZero())
      return std::nullopt;
    std::optional<Outcome> outcome = tryUnrolling();
    const bool isConstant = outcome && outcome->value && outcome->value->traits().symbols.empty() &&
                            outcome->effect.counts[Tally::Steps].isConstant();
    return isConstant ? outcome : std::nullopt;
  }

  std::optional<Outcome> tryUnrolling() {
    const std::optional<Integer> count = count_.integer();
    const bool goesFar = domain_.options().unrollsFar && path_.scope().empty();
    if (!count || *count > (goesFar ? kMostIterationsUnrolledFar : kMostIterationsUnrolled))
      return std::nullopt;
    const auto unroll = [&] {
      domain_.restore(loop_.carried, initial_);
      std::vector<Value> results;
      for (Integer index = 0; index < *count; ++index) {
        Value result = runAt(Expr(index));
        if (loop_.collects) results.push_back(std::move(result));
      }
      return pairOf(loop_.collects ? listOf(std::move(results)) : Value(), domain_.save(loop_.carried));
    };
    return attempt(goesFar ? kWorkForUnrollingFar : kWorkForUnrolling,
                   [&] { return std::optional(path_.explore(unroll)); });
  }

  Value runAt(Expr index) {
    const Value element = elementOf(list_, index, path_.facts());
    if (walk_ == Walk::Elements) return domain_.machine().runIteration(loop_, element);
    const List& row = element.as<List>();
    const Cond isKept = isPositive(row.length);
    if (indicator(isKept) != row.length || row.rows) return runLoop(domain_, loop_, row, span_);
    // A filter's row is one element or none, which is a branch.
    const auto giving = [&](std::vector<Value> results) {
      return loop_.collects ? listOf(std::move(results)) : Value();
    };
    return domain_.branch(
        isKept, loop_.carried,
        [&] { return giving({domain_.machine().runIteration(loop_, elementOf(row, {}, path_.facts()))}); },
        [&] { return giving({}); });
  }

  /// The iteration at `range.index`, from a state. Its value is a pair of the body's and the next state.
  Outcome iterate(const Range& range, const Value& state, Cond known) {
    return path_.explore(path_.facts() && range.contains() && known, path_.scopeWith(range.index), [&] {
      domain_.restore(loop_.carried, state);
      Value result = runAt(Expr(range.index));
      return pairOf(std::move(result), withNames(domain_.save(loop_.carried)));
    });
  }

  /// What the loop's state is before each iteration.
  struct States {
    /// It has no value if every iteration faults, and the rest is then empty.
    Outcome probe;
    LoopState solution{};
    /// Before the iteration at the index.
    Value current{};
  };

  States solveStates(const Range& range) {
    const Reason reason{span_, "no formula was found for how this loop changes the numbers in a list"};
    const auto templateOf = [&](const Value& first) {
      return Template(
          first, Template::Holes::WhereValuesDiffer, Template::Items::Keep, path_.scopeWith(range.index),
          [&] { return path_.newUnknown(reason); }, Template::Functions::Depths);
    };
    Value first = initial_;
    Template state = templateOf(first);
    Outcome probe = iterate(range, state.value(), {});
    for (int round = 0; probe.value && state.widen(Domain::second(*probe.value), probe.facts); ++round) {
      if (state.keepsGainingCode() && deferred_.empty()) {
        first = deferFunctions(range, Domain::second(*probe.value));
        state = templateOf(first);
      }
      if (round == kMostWidenings || state.keepsGainingCode()) {
        throw Stuck(
            {span_,
             "this loop builds new functions inside a list, or new kinds of gate, in every iteration"});
      }
      probe = iterate(range, state.value(), {});
    }
    if (!probe.value) return {probe};

    LoopState solution = solveLoopState(state, first, probe, range, span_, path_);
    if (domain_.isTiming()) settleDepths(state, first, probe, range, solution, path_);
    Instance instance(path_);
    for (const auto& [filling, formula] : solution.formulas) instance.fill(filling, formula);
    const Cond reached = path_.facts() && atMost(Expr(range.index), count_);
    const Value current = instance.of(state.value(), reached);
    defineFunctions(range, instance, reached);
    return {std::move(probe), std::move(solution), current};
  }

  Value summarise() {
    const Range range{freshSymbol("i"), count_};
    auto [probe, solution, current] = solveStates(range);
    if (!probe.value) return withoutIterations(probe);
    if (solution.formulas.empty()) return finish(range, probe, {}, current);

    // Running the body again can use the solution. But it would name its unknowns anew, and so lose their
    // link with those in the solution.
    if (probe.approximate && !solution.dependsOnOutcomes && !domain_.isTiming())
      return finish(range, iterate(range, current, solution.facts), {}, current);
    const Effect stored = takeStoredPart(probe.effect, solution);
    Instance instance(path_);
    for (const auto& [filling, formula] : solution.formulas) instance.fill(filling, formula);
    return finish(range, instance.of(probe, path_.facts() && range.contains() && solution.facts), stored,
                  current);
  }

  /// Finds the states without tracing, and then traces one iteration from the state at any index.
  Value trace() {
    Tracer& tracer = *domain_.tracer();
    const Range range{freshSymbol("i"), count_};
    const Value bare = withoutAddresses(Value::of(list_));
    States states;
    const Outcome untraced = tracer.untraced([&] {
      domain_.restore(loop_.carried, withoutAddresses(initial_));
      states = LoopRun(domain_, loop_, bare.as<List>(), span_, walk_).solveStates(range);
      return Value();
    });
    if (untraced.approximate) path_.markApproximate();
    if (!states.probe.value) return withoutIterations({});

    const Cond facts = path_.facts() && states.solution.facts;
    const Value state = tracer.addresser().likeInitial(states.current, initial_, path_.scope(),
                                                       facts && atMost(Expr(range.index), count_));
    const Outcome iteration = path_.explore(facts && range.contains(), path_.scopeWith(range.index), [&] {
      domain_.restore(loop_.carried, state);
      const Value result = runAt(Expr(range.index));
      const Value next = substituted(state, range.index, Expr(range.index) + 1);
      return pairOf(tracer.endIteration(result, domain_.save(loop_.carried), next), Value());
    });
    if (!iteration.value) return withoutIterations({});
    tracer.move(initial_, substituted(state, range.index, {}));
    tracer.record(depth::loopOf(range, depth::sequenceOf(iteration.effect.trace)));
    return resultAfter(range, iteration, state);
  }

  /// The first state, with a name for each function that the loop changes: its value before the iteration at
  /// the index.
  Value deferFunctions(const Range& range, const Value& later) {
    deferredParameters_ = {range.index};
    for (const Symbol variable : variablesOf(pairOf(later, pairOf(initial_, number(count_))))) {
      if (variable < range.index) deferredParameters_.push_back(variable);
    }
    std::vector<Value> functions = functionsIn(initial_);
    const std::vector<Value> changed = functionsIn(later);
    for (std::size_t at = 0; at < functions.size() && functions.size() == changed.size(); ++at) {
      if (identical(functions[at], changed[at])) continue;
      const core::Function& name = domain_.deferred().declare(span_);
      functions[at] =
          DeferredFunctions::reference(name, {deferredParameters_.begin(), deferredParameters_.end()});
      deferred_.push_back({at, &name, functions[at]});
    }
    return withFunctions(initial_, functions);
  }

  /// Keeps the layers that an iteration added, and puts the names back in their place.
  Value withNames(const Value& state) {
    if (deferred_.empty()) return state;
    std::vector<Value> functions = functionsIn(state);
    for (Deferred& function : deferred_)
      function.layer = std::exchange(functions.at(function.position), function.reference);
    return withFunctions(state, functions);
  }

  void defineFunctions(const Range& range, Instance& solution, Cond reached) {
    const Expr index(range.index);
    for (const Deferred& function : deferred_) {
      const Value latest = substituted(solution.of(function.layer, reached), range.index, index - 1);
      const Value layer = merge(atLeast(index, 1), latest, functionsIn(initial_)[function.position], reached);
      domain_.deferred().define(*function.name, deferredParameters_, layer, reached);
    }
  }

  /// Every iteration faults, so only the runs without one go on.
  Value withoutIterations(const Outcome& iteration) {
    path_.inherit(iteration);
    path_.assume(atMost(count_, 0));
    return pairOf(loop_.collects ? listOf({}) : Value(), initial_);
  }

  Value finish(const Range& range, const Outcome& iteration, const Effect& stored, const Value& current) {
    if (!iteration.value) return withoutIterations(iteration);
    path_.inherit(iteration);
    const Effect total = repeatedEffect(range, iteration.effect, stored, path_);
    if (total.binderDepth() > iteration.effect.binderDepth()) path_.noteOpenSeries(span_);
    path_.charge(total);
    return resultAfter(range, iteration, current);
  }

  Value resultAfter(const Range& range, const Outcome& iteration, const Value& current) {
    Instance atEnd(path_);
    atEnd.fill(range.index, count_);
    const auto resultAt = [&](Expr position) {
      return substituted(Domain::first(*iteration.value), range.index, position);
    };
    return pairOf(loop_.collects ? tabulate(count_, resultAt) : Value(),
                  atEnd.of(current, path_.facts() && atLeast(count_, 0)));
  }

  Domain& domain_;
  Path& path_;
  const core::term::Loop& loop_;
  const List& list_;
  Span span_;
  Walk walk_;
  Value initial_;
  Expr count_;
  std::vector<Deferred> deferred_;
  std::vector<Symbol> deferredParameters_;
};

}  // namespace

Value runLoop(Domain& domain, const core::term::Loop& loop, const List& list, const Span& span) {
  const Purpose purpose([&] { return describe({span, "the summary of a loop"}); });
  if (!list.rows) return LoopRun(domain, loop, list, span, Walk::Elements).run();
  Value results = LoopRun(domain, loop, list.rows->as<List>(), span, Walk::Rows).run();
  return loop.collects ? flattened(results, span, domain.path()) : results;
}

}  // namespace pqm::symbolic
