#include "analyzer/analysis/depth.hpp"

#include "analyzer/depth/bounds.hpp"
#include "analyzer/symbolic/follow.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/profiles.hpp"
#include "constraints/solve/series.hpp"

namespace pqm {

using namespace algebra;
using symbolic::Domain;
using symbolic::Outcome;
using symbolic::Reason;
using symbolic::Timer;
using symbolic::Tracer;

namespace {

constexpr Work kWorkForFollowingWires{1'500'000};
constexpr Work kWorkForProfiles{3'000'000};
constexpr Work kWorkForTracing{30'000'000};
constexpr Work kWorkForBounds{45'000'000};

/// The entry in another domain. The checker's results about its boxes go to the current `Gathering`.
std::optional<Outcome> followEntry(const Model& model, Domain& domain, Work limit, Reason& obstacle) {
  std::optional<Outcome> outcome = follow(domain, model.domain(), limit, obstacle, [&] {
    domain.machine().runEntry(*model.entry().entry, model.arguments());
    return symbolic::Value();
  });
  restOn(domain.path().evidence().underBoxes());
  return outcome && outcome->value ? outcome : std::nullopt;
}

std::optional<Model::Depth> fromEachWire(const Model& model, const GateWeights& weights) {
  for (const Timer::Watch watch : {Timer::Watch::Ends, Timer::Watch::Gates}) {
    Grounds grounds;
    const Gathering gathering(grounds);
    Domain timed({.timed = weights, .watch = watch, .followsReals = model.roundsReals()});
    Reason ignored;
    const std::optional<Outcome> outcome = followEntry(model, timed, kWorkForFollowingWires, ignored);
    if (!outcome) return std::nullopt;
    const std::optional<Expr> depth = attempt(kWorkForProfiles, [&] {
      return withoutProfiles(outcome->effect.deepest, outcome->profiles, outcome->facts);
    });
    // The greatest of sums over all wires is exact, but it says no more than the program does.
    if (depth && depth->traits().binderDepth > 1) return std::nullopt;
    if (depth && !depth->traits().hasUnknown) return Model::Depth{*depth, true, {}, grounds};
    // Only a recursion can leave a depth unknown that no later gate needs.
    if (!depth || !timed.hasSummarisedRecursion()) return std::nullopt;
  }
  return std::nullopt;
}

std::optional<Model::Depth> fromTrace(const Model& model, const DepthMeasure& measure, Expr inARow,
                                      Reason& obstacle) {
  std::vector<Symbol> sizes = model.variables();
  std::erase_if(sizes, [&](Symbol variable) { return !model.isSize(variable); });
  for (const Tracer::Boxes boxes : {Tracer::Boxes::Unmeasured, Tracer::Boxes::Measured}) {
    Grounds grounds;
    const Gathering gathering(grounds);
    Domain traced({.traced = measure, .boxes = boxes, .followsReals = model.roundsReals()});
    const std::optional<Outcome> outcome = followEntry(model, traced, kWorkForTracing, obstacle);
    if (!outcome) break;
    if (boxes == Tracer::Boxes::Unmeasured && traced.tracer()->wouldMeasureBoxes()) continue;
    restOn(traced.path().evidence().underCounts([](const symbolic::Counter&) { return true; }));
    const depth::Circuit circuit{depth::sequenceOf(outcome->effect.trace), outcome->facts, sizes,
                                 upperBound(inARow, model.domain())};
    const std::optional<depth::Bound> bound =
        attempt(kWorkForBounds, [&] { return depth::boundOn(circuit); });
    obstacle = {model.entry().span, "no schedule was found within the allowance of work"};
    if (!bound) break;
    const std::string why = model.hasUnknownCircuit()
                                ? "an unknown circuit is taken to hold up all its wires by its whole depth"
                                : "it is the length of a schedule, and no path was shown to be as long";
    return Model::Depth{bound->value, bound->isExact, {model.entry().span, why}, grounds, circuit};
  }
  return std::nullopt;
}

/// Its grounds are those beyond the model's own.
Model::Depth bestDepth(const Model& model, const core::Quantity& quantity) {
  const Expr inARow = model.costOf(quantity);
  if (proves(model.domain(), atMost(inARow, 0))) return {{}, true};
  const DepthMeasure measure = core::depthMeasureOf(quantity).value();
  Reason obstacle{model.entry().span, "it could not be shown that every run ends"};
  std::optional<Model::Depth> depth;
  if (model.alwaysEnds() && !measure.isScheduled && !model.hasUnknownCircuit())
    depth = fromEachWire(model, measure.weights);
  if (model.alwaysEnds() && !depth) depth = fromTrace(model, measure, inARow, obstacle);
  if (depth) return *depth;
  const Span& span = obstacle.span.file != nullptr ? obstacle.span : model.entry().span;
  return {inARow, false, {span, "gates are counted as if no two ran side by side, since " + obstacle.text}};
}

}  // namespace

Model::Depth findDepth(const Model& model, const core::Quantity& quantity) {
  Model::Depth depth = bestDepth(model, quantity);
  depth.grounds += model.groundsOf(quantity);
  return depth;
}

}  // namespace pqm
