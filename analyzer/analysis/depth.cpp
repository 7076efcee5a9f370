#include "analyzer/analysis/depth.hpp"

#include <functional>
#include <memory>

#include "constraints/algebra/workspace.hpp"
#include "constraints/profiles/profile.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/series/bounds.hpp"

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
constexpr Work kWorkForAllDefinitions{2'000'000};
constexpr Work kWorkForLayers{10'000'000};

/// The depth of some code, from that of every wire. If there is none, `why` says what stopped it.
std::optional<Model::Depth> followWires(Domain::Options options, Cond facts, const Span& span, Reason& why,
                                        const std::function<void(Domain&)>& run) {
  for (const Timer::Watch watch : {Timer::Watch::Ends, Timer::Watch::Gates}) {
    options.watch = watch;
    Domain timed(options);
    const std::optional<Outcome> outcome = follow(timed, facts, kWorkForFollowingWires, why, [&] {
      run(timed);
      return Value();
    });
    if (!outcome || !outcome->value) return std::nullopt;
    const auto solve = [&] {
      return withoutProfiles(outcome->effect.deepest, outcome->profiles, outcome->facts);
    };
    const std::optional<Expr> depth = attempt(kWorkForProfiles, solve, [] { return std::optional<Expr>(); });
    why = {outcome->profiles.empty() ? span : timed.whereabouts(),
           "no formula was found for the depth of each wire"};
    const std::optional<Expr> bound = depth ? upperBound(*depth, outcome->facts) : std::nullopt;
    if (bound && bound == depth && !timed.timer()->tookWorstArm) return Model::Depth{*bound, true};
    if (bound && timed.timer()->tookWorstArm)
      return Model::Depth{
          *bound, false, {span, "it is that of the deeper arm, at each branch on unknown data"}};
    // Only a recursion can leave a depth unknown that no later gate needs.
    if (!depth || !timed.hasSummarisedRecursion()) return std::nullopt;
  }
  return std::nullopt;
}

/// Replaces a summary's serial depth by the depth that the function has on its own.
class DefinitionDepths {
 public:
  /// The entry's own depth has been tried already.
  DefinitionDepths(Metric metric, std::shared_ptr<symbolic::DeferredFunctions> deferred,
                   const core::Definition& entry)
      : options_{.timed = metric, .deferred = std::move(deferred)}, entry_(&entry) {}

  void operator()(const Value& input, const core::Term& call, Outcome& outcome) {
    const symbolic::Tally tally = symbolic::serialTallyOf(*options_.timed);
    const Expr serial = outcome.effect.counts[tally];
    if (!outcome.value || serial.isZero() || workLeft_ == 0 ||
        Domain::functionOf(Domain::first(input)).completes == entry_)
      return;
    Reason ignored;
    const auto run = [&](Domain& timed) {
      const Value fresh = symbolic::withDepth(input, Expr());
      timed.timer()->end(timed.call(Domain::first(fresh), Domain::second(fresh), call));
    };
    const std::uint64_t before = workDone();
    const std::optional<Model::Depth> depth = attempt(
        Work{workLeft_}, [&] { return followWires(options_, outcome.facts, call.span, ignored, run); },
        [] { return std::optional<Model::Depth>(); });
    workLeft_ -= std::min(workLeft_, workDone() - before);
    if (depth && depth->cost.traits().binderDepth == 0) outcome.effect.counts.set(tally, depth->cost);
  }

 private:
  Domain::Options options_;
  const core::Definition* entry_;
  std::uint64_t workLeft_ = static_cast<std::uint64_t>(kWorkForAllDefinitions);
};

}  // namespace

Model::Depth findDepth(const Model& model, Metric metric) {
  const core::Definition& entry = model.entry();
  const Expr serial = model.costOf(metric);
  if (proves(model.domain(), atMost(serial, 0))) return {{}, true};
  const auto runEntry = [&](Domain& domain) { domain.machine().runEntry(*entry.entry, model.arguments()); };

  Reason why{entry.span, "a run may never end"};
  if (model.alwaysEnds()) {
    const auto depth = followWires({.timed = metric}, model.domain(), entry.span, why, runEntry);
    if (depth && depth->isExact && model.hasUnknownCircuit())
      return {depth->cost,
              false,
              {entry.span, "an unknown circuit is taken to hold up all its wires by its whole depth"}};
    if (depth) return *depth;
  }
  if (why.span.file == nullptr) why.span = entry.span;

  const auto deferred = std::make_shared<symbolic::DeferredFunctions>();
  Domain::Options options{.findsLayers = true, .deferred = deferred};
  if (model.alwaysEnds()) options.improveSummary = DefinitionDepths(metric, deferred, entry);
  Domain layered(options);
  Reason ignored;
  const std::optional<Outcome> outcome = follow(layered, model.domain(), kWorkForLayers, ignored, [&] {
    runEntry(layered);
    return Value();
  });
  const std::optional<Expr> layers =
      outcome && outcome->value
          ? upperBound(outcome->effect.counts[symbolic::serialTallyOf(metric)], model.domain())
          : std::nullopt;
  if (layers && layers != serial)
    return {*layers, false, {why.span, "the depths of its parts are added up, since " + why.text}};
  return {serial, false, {why.span, "gates are counted as if no two ran side by side, since " + why.text}};
}

}  // namespace pqm
