#include "analyzer/analysis/depth.hpp"

#include <functional>
#include <memory>

#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/profiles.hpp"
#include "constraints/solve/series.hpp"

namespace pqm {

using namespace algebra;
using symbolic::Domain;
using symbolic::Outcome;
using symbolic::Reason;
using symbolic::Timer;
using symbolic::Value;

namespace {

constexpr Work kWorkForFollowingWires{1'500'000};
constexpr Work kWorkForProfiles{3'000'000};
constexpr Work kWorkForAllParts{2'000'000};
constexpr Work kWorkForBlocks{3'000'000};
constexpr Work kWorkForLayers{12'000'000};
constexpr std::size_t kMostTermsOfABound = 16;

/// The depth of some code, from that of every wire. If there is none, `why` says what stopped it.
std::optional<Model::Depth> followWires(Domain::Options options, Cond facts, const Span& span, Reason& why,
                                        const std::function<void(Domain&)>& run) {
  for (const Timer::Watch watch : {Timer::Watch::Ends, Timer::Watch::Gates}) {
    options.watch = watch;
    Grounds grounds;
    const Gathering gathering(grounds);
    Domain timed(options);
    const std::optional<Outcome> outcome = follow(timed, facts, kWorkForFollowingWires, why, [&] {
      run(timed);
      return Value();
    });
    if (!outcome || !outcome->value) return std::nullopt;
    grounds += timed.path().evidence().underBoxes();
    const auto solve = [&] {
      return withoutProfiles(outcome->effect.deepest, outcome->profiles, outcome->facts);
    };
    const std::optional<Expr> depth = attempt(kWorkForProfiles, solve);
    why = {outcome->profiles.empty() ? span : timed.whereabouts(),
           "no formula was found for the depth of each wire"};
    const std::optional<Expr> bound = depth ? upperBound(*depth, outcome->facts) : std::nullopt;
    if (bound && bound == depth && !timed.timer()->tookWorstArm)
      return Model::Depth{*bound, true, {}, grounds};
    if (bound && timed.timer()->tookWorstArm)
      return Model::Depth{
          *bound, false, {span, "it is that of the deeper arm, at each branch on unknown data"}, grounds};
    // Only a recursion can leave a depth unknown that no later gate needs.
    if (!depth || !timed.hasSummarisedRecursion()) return std::nullopt;
  }
  return std::nullopt;
}

/// Replaces the serial depth of a function or of a loop's body by the depth that it has on its own.
class PartDepths {
 public:
  /// The entry's own depth has been tried already.
  PartDepths(Metric metric, std::shared_ptr<symbolic::DeferredFunctions> deferred, const Model& model)
      : options_{.timed = depthMeasureOf(metric).value().weights,
                 .deferred = std::move(deferred),
                 .followsReals = model.roundsReals()},
        tally_(symbolic::serialTallyOf(metric)),
        entry_(&model.entry()) {}

  void operator()(const Value& input, const core::Term& call, Outcome& outcome) {
    if (!outcome.value || outcome.effect.counts[tally_].isZero() ||
        symbolic::calleeOf(input).completes == entry_)
      return;
    const std::optional<Expr> depth = depthOf(outcome.facts, [&](Domain& timed) {
      const Value fresh = symbolic::withDepth(input, Expr());
      timed.timer()->end(timed.call(Domain::first(fresh), Domain::second(fresh), call));
    });
    if (depth) outcome.effect.counts.set(tally_, *depth);
  }

  void operator()(const symbolic::Iteration& iteration, symbolic::Counts& counts) {
    if (proves(iteration.facts, atMost(counts[tally_], 1))) return;
    const std::optional<Expr> depth = depthOf(iteration.facts, [&](Domain& timed) {
      std::vector<Value> fresh = iteration.activation;
      for (Value& value : fresh) value = symbolic::withDepth(value, Expr());
      timed.machine().withActivation(fresh, [&] {
        const Value result =
            timed.machine().runIteration(iteration.loop, symbolic::withDepth(iteration.element, Expr()));
        timed.timer()->end(symbolic::pairOf(result, timed.save(iteration.loop.carried)));
      });
    });
    // A depth that has pieces in the index would be hard to sum, and to read.
    if (depth && !depth->mentions(iteration.index)) counts.set(tally_, *depth);
  }

 private:
  std::optional<Expr> depthOf(Cond facts, const std::function<void(Domain&)>& run) {
    if (workLeft_ == 0) return std::nullopt;
    Reason ignored;
    const std::uint64_t before = workDone();
    const std::optional<Model::Depth> depth =
        attempt(Work{workLeft_}, [&] { return followWires(options_, facts, {}, ignored, run); });
    workLeft_ -= std::min(workLeft_, workDone() - before);
    if (!depth || depth->cost.traits().binderDepth > 0) return std::nullopt;
    restOn(depth->grounds);
    return depth->cost;
  }

  Domain::Options options_;
  symbolic::Tally tally_;
  const core::Definition* entry_;
  std::uint64_t workLeft_ = static_cast<std::uint64_t>(kWorkForAllParts);
};

using Ceiling = Grounded<std::optional<Expr>>;

Ceiling serialCeiling(const Model& model, const core::Quantity& quantity) {
  return withGrounds([&] { return upperBound(model.costOf(quantity), model.domain()); });
}

/// The entry's depth in another pass, as some part of that pass's effect.
Ceiling boundInPass(const Model& model, Metric metric, Domain::Options options, Work limit,
                    const std::function<Expr(const symbolic::Effect&)>& depthIn) {
  options.followsReals = model.roundsReals();
  return withGrounds([&] {
    Domain domain(std::move(options));
    Reason ignored;
    const std::optional<Outcome> outcome = follow(domain, model.domain(), limit, ignored, [&] {
      domain.machine().runEntry(*model.entry().entry, model.arguments());
      return Value();
    });
    restOn(domain.path().evidence().underCount(symbolic::serialTallyOf(metric)));
    return outcome && outcome->value ? upperBound(depthIn(outcome->effect), model.domain()) : std::nullopt;
  });
}

Ceiling boundByLayers(const Model& model, Metric metric) {
  const auto deferred = std::make_shared<symbolic::DeferredFunctions>();
  Domain::Options options{.findsLayers = true, .deferred = deferred};
  if (model.alwaysEnds()) {
    options.improveSummary = PartDepths(metric, deferred, model);
    options.improveIteration = PartDepths(metric, deferred, model);
  }
  return boundInPass(model, metric, options, kWorkForLayers, [&](const symbolic::Effect& effect) {
    return effect.counts[symbolic::serialTallyOf(metric)];
  });
}

/// Only this sees that a recursion's calls run side by side.
Ceiling boundByBlocks(const Model& model, Metric metric) {
  // What is known of an unknown circuit's costs slows every proof in this pass.
  if (!model.hasRecursion() || !model.alwaysEnds() || model.hasUnknownCircuit()) return {};
  return boundInPass(
      model, metric,
      {.timed = depthMeasureOf(metric).value().weights, .grain = Timer::Grain::Blocks, .findsLayers = true},
      kWorkForBlocks, std::mem_fn(&symbolic::Effect::deepest));
}

/// Either of two bounds will do, so one large size decides between them.
bool seemsSmaller(Expr bound, std::optional<Expr> other, const Model& model) {
  constexpr int kLargeSize = 40;
  Point point;
  for (const Symbol variable : model.variables()) point[variable] = model.isTruth(variable) ? 1 : kLargeSize;
  const std::optional<Rational> value = evaluate(bound, point);
  const std::optional<Rational> otherValue = other ? evaluate(*other, point) : std::nullopt;
  return value && (!otherValue || *value < *otherValue);
}

std::size_t termsWithin(Expr value) {
  std::size_t terms = value.terms().size();
  for (const Atom* atom : atomsOf(value)) {
    for (const Expr operand : atom->operands) terms += operand.isConstant() ? 0 : operand.terms().size();
  }
  return terms;
}

/// Only `depth` and `t_depth` have serial tallies.
std::optional<Metric> asStandardDepth(const core::Quantity& quantity) {
  const auto* metric = std::get_if<Metric>(&quantity);
  return metric != nullptr && !isOnRequest(*metric) ? std::optional(*metric) : std::nullopt;
}

/// Following wires through the worst arms can give more than the gate count, or a formula too long to read.
Model::Depth handierThan(Model::Depth bound, const Model& model, const core::Quantity& quantity) {
  const auto take = [&](const Ceiling& other) {
    bound.cost = *other.value;
    bound.grounds = other.grounds;
  };
  const Ceiling serial = serialCeiling(model, quantity);
  if (serial.value && seemsSmaller(*serial.value, bound.cost, model)) take(serial);
  const std::optional<Metric> metric = asStandardDepth(quantity);
  if (!metric || termsWithin(bound.cost) <= kMostTermsOfABound) return bound;
  const Ceiling layers = boundByLayers(model, *metric);
  // A bound that can be read is worth a little slack.
  if (layers.value && termsWithin(*layers.value) < termsWithin(bound.cost) &&
      seemsSmaller(*layers.value, scaled(bound.cost, ratio(5, 4)), model))
    take(layers);
  return bound;
}

/// Its grounds are those beyond the model's own.
Model::Depth bestDepth(const Model& model, const core::Quantity& quantity) {
  const core::Definition& entry = model.entry();
  const Expr serial = model.costOf(quantity);
  if (proves(model.domain(), atMost(serial, 0))) return {{}, true};
  const DepthMeasure measure = core::depthMeasureOf(quantity).value();
  if (measure.isScheduled) return {serial, false, *model.slackIn(quantity)};

  Reason why{entry.span, "it could not be shown that every run ends"};
  std::optional<Model::Depth> followed;
  if (model.alwaysEnds()) {
    followed = followWires(
        {.timed = measure.weights, .followsReals = model.roundsReals()}, model.domain(), entry.span, why,
        [&](Domain& domain) { domain.machine().runEntry(*entry.entry, model.arguments()); });
  }
  if (followed && followed->isExact && model.hasUnknownCircuit()) {
    followed->isExact = false;
    followed->reason = {entry.span,
                        "an unknown circuit is taken to hold up all its wires by its whole depth"};
  }
  if (followed) return followed->isExact ? *followed : handierThan(*followed, model, quantity);
  const auto boundBecause = [&](const Ceiling& bound, const std::string& how) {
    const Span& span = why.span.file != nullptr ? why.span : entry.span;
    return Model::Depth{*bound.value, false, {span, how + ", since " + why.text}, bound.grounds};
  };
  const std::string inARow = "gates are counted as if no two ran side by side";
  const std::optional<Metric> metric = asStandardDepth(quantity);
  if (!metric) return boundBecause({serial}, inARow);
  Ceiling layers = boundByLayers(model, *metric);
  // A recursion's ceiling is solved anew in that pass, and may come out higher.
  if (const Ceiling plain = serialCeiling(model, quantity);
      plain.value && layers.value && seemsSmaller(*plain.value, layers.value, model))
    layers = plain;
  if (const Ceiling blocks = boundByBlocks(model, *metric);
      blocks.value && seemsSmaller(*blocks.value, layers.value, model))
    return boundBecause(blocks, "each loop and recursive call is taken to hold up all its wires");
  if (layers.value && layers.value != serial)
    return boundBecause(layers, "the depths of its parts are added up");
  return boundBecause({serial}, inARow);
}

}  // namespace

Model::Depth findDepth(const Model& model, const core::Quantity& quantity) {
  Model::Depth depth = bestDepth(model, quantity);
  depth.grounds += model.groundsOf(quantity);
  return depth;
}

}  // namespace pqm
