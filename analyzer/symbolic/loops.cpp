#include "analyzer/symbolic/loops.hpp"

#include <utility>

#include "analyzer/symbolic/instance.hpp"
#include "analyzer/symbolic/lists.hpp"
#include "analyzer/symbolic/loop_state.hpp"
#include "analyzer/symbolic/operations.hpp"
#include "analyzer/symbolic/template.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

/// Each round adds a hole or a part, and few programs need more than three.
constexpr int kMostWidenings = 12;
constexpr std::size_t kMostIterationsUnrolled = 4096;
constexpr Work kWorkForUnrolling{5'000'000};

class LoopRun {
 public:
  LoopRun(Domain& domain, const core::term::Loop& loop, const List& list, const Span& span)
      : domain_(domain),
        path_(domain.path()),
        loop_(loop),
        list_(list),
        span_(span),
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
  /// A list that is written out is walked as written. Any other is summarised, and walked only if that loses
  /// something and it is short.
  Outcome chooseOutcome() {
    const bool unrollsFirst = !list_.items.empty() || count_ == 1;
    if (auto outcome = unrollsFirst ? tryUnrolling() : std::nullopt) return *outcome;
    try {
      const Outcome summary = path_.explore([&] { return summarise(); });
      const std::optional<Outcome> unrolled =
          summary.approximate && !unrollsFirst ? tryUnrolling() : std::nullopt;
      return unrolled.value_or(summary);
    } catch (const Stuck&) {
      if (auto outcome = unrollsFirst ? std::nullopt : tryUnrolling()) return *outcome;
      throw;
    }
  }

  std::optional<Outcome> tryUnrolling() {
    const std::optional<Integer> count = count_.integer();
    if (!count || *count > kMostIterationsUnrolled) return std::nullopt;
    const auto unroll = [&] {
      domain_.restore(loop_.carried, initial_);
      std::vector<Value> results;
      for (Integer index = 0; index < *count; ++index) {
        results.push_back(
            domain_.machine().runIteration(loop_, elementOf(list_, Expr(index), path_.facts())));
      }
      return Domain::pair(loop_.collects ? listOf(std::move(results)) : Value(), domain_.save(loop_.carried));
    };
    return attempt(
        kWorkForUnrolling, [&] { return std::optional(path_.explore(unroll)); },
        [] { return std::optional<Outcome>(); });
  }

  /// The iteration at `range.index`, from a state. Its value is a pair of the body's and the next state.
  Outcome iterate(const Range& range, const Value& state, Cond known) {
    return path_.explore(path_.facts() && range.contains() && known, scopeOf(range), [&] {
      domain_.restore(loop_.carried, state);
      Value result =
          domain_.machine().runIteration(loop_, elementOf(list_, Expr(range.index), path_.facts()));
      return Domain::pair(std::move(result), domain_.save(loop_.carried));
    });
  }

  std::vector<Expr> scopeOf(const Range& range) const {
    std::vector<Expr> scope = path_.scope();
    scope.emplace_back(range.index);
    return scope;
  }

  Value summarise() {
    const Reason reason{span_, "no formula was found for how this loop changes the numbers in a list"};
    const Range range{freshSymbol("i"), count_};
    Template state(initial_, Template::Holes::WhereValuesDiffer, Template::Items::Keep, scopeOf(range),
                   [&] { return path_.newUnknown(reason); });
    Outcome probe = iterate(range, state.value(), {});
    for (int round = 0; probe.value && state.widen(Domain::second(*probe.value), probe.facts); ++round) {
      if (round == kMostWidenings)
        throw Stuck({span_, "this loop builds a new function, or new kinds of gate, in every iteration"});
      probe = iterate(range, state.value(), {});
    }
    if (!probe.value) return withoutIterations(probe);

    const LoopState solution = solveLoopState(state, initial_, probe, range, span_, path_);
    Instance instance(path_);
    for (const auto& [filling, formula] : solution.formulas) instance.fill(filling, formula);
    const Value current = instance.of(state.value(), path_.facts() && atMost(Expr(range.index), count_));
    if (solution.formulas.empty()) return finish(range, probe, {}, current);

    // Running the body again can use the solution. But it would name its unknowns anew, and so lose their
    // link with those in the solution.
    if (probe.approximate && !solution.dependsOnOutcomes)
      return finish(range, iterate(range, current, solution.facts), {}, current);
    const Effect stored = takeStoredPart(probe.effect, solution);
    return finish(range, instance.of(probe, path_.facts() && range.contains() && solution.facts), stored,
                  current);
  }

  /// Every iteration faults, so only the runs without one go on.
  Value withoutIterations(const Outcome& iteration) {
    path_.inherit(iteration);
    path_.assume(atMost(count_, 0));
    return Domain::pair(loop_.collects ? listOf({}) : Value(), initial_);
  }

  Value finish(const Range& range, const Outcome& iteration, const Effect& stored, const Value& current) {
    if (!iteration.value) return withoutIterations(iteration);
    path_.inherit(iteration);
    const Effect total = repeatedEffect(range, iteration.effect, stored, path_.facts());
    if (total.binderDepth() > iteration.effect.binderDepth()) path_.noteOpenSeries(span_);
    path_.charge(total);
    Instance atEnd(path_);
    atEnd.fill(range.index, count_);
    const auto resultAt = [&](Expr position) {
      return substituted(Domain::first(*iteration.value), range.index, position);
    };
    return Domain::pair(loop_.collects ? tabulate(count_, resultAt) : Value(),
                        atEnd.of(current, path_.facts() && atLeast(count_, 0)));
  }

  Domain& domain_;
  Path& path_;
  const core::term::Loop& loop_;
  const List& list_;
  Span span_;
  Value initial_;
  Expr count_;
};

}  // namespace

Value runLoop(Domain& domain, const core::term::Loop& loop, const List& list, const Span& span) {
  return LoopRun(domain, loop, list, span).run();
}

}  // namespace pqm::symbolic
