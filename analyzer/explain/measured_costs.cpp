#include <algorithm>
#include <set>
#include <utility>

#include "analyzer/explain/site_costs.hpp"
#include "semantics/concrete/inspector.hpp"
#include "semantics/concrete/step_observer.hpp"

namespace pqm::explain {
namespace {

using concrete::GateId;
using concrete::Natural;

enum class ContextId : std::uint32_t {};

/// Numbers the ways in which a cost can arise: the site whose own it is, and all those that it is inside.
class Contexts {
 public:
  struct Context {
    SiteId own;
    std::set<SiteId> inside;
    auto operator<=>(const Context&) const = default;
  };

  explicit Contexts(const Sites& sites) : sites_(sites) {}

  const Context& operator[](ContextId id) const { return *contexts_[static_cast<std::size_t>(id)]; }

  ContextId of(SiteId site) {
    const auto [known, isNew] = ofSites_.try_emplace(site);
    if (isNew) {
      const std::vector<SiteId> chain = sites_.chainOf(site);
      known->second = idOf({site, {chain.begin(), chain.end()}});
    }
    return known->second;
  }

  ContextId nested(ContextId inner, ContextId outer) {
    if (inner == outer) return inner;
    const auto [known, isNew] = nestings_.try_emplace({inner, outer});
    if (isNew) {
      Context both = (*this)[inner];
      both.inside.insert((*this)[outer].inside.begin(), (*this)[outer].inside.end());
      concrete::Allowance::spend(kWorkForASite * both.inside.size());
      known->second = idOf(std::move(both));
    }
    return known->second;
  }

 private:
  /// In steps. It is high so that fuel also bounds the memory of all contexts.
  static constexpr std::size_t kWorkForASite = 32;

  ContextId idOf(Context context) {
    const auto [known, isNew] =
        ids_.try_emplace(std::move(context), static_cast<ContextId>(contexts_.size()));
    if (isNew) contexts_.push_back(&known->first);
    return known->second;
  }

  const Sites& sites_;
  std::map<Context, ContextId> ids_;
  std::vector<const Context*> contexts_;
  std::map<SiteId, ContextId> ofSites_;
  std::map<std::pair<ContextId, ContextId>, ContextId> nestings_;
};

/// Charges a run's gates and steps by the rules of the symbolic ledger.
class SiteMeter final : public concrete::Inspector, public StepObserver {
 public:
  explicit SiteMeter(const Sites& sites) : sites_(sites), contexts_(sites), tallies_(1) {
    const ContextId entry = contexts_.of(Sites::kEntry);
    scopes_.push_back({entry, entry});
  }

  void attach(const Machine<concrete::Domain>& /*machine*/, concrete::GateTable& gates) override {
    gates_ = &gates;
  }
  void entered(const core::Function& function) override { enter(*function.body); }
  void returned() override { scopes_.pop_back(); }

  void step(const MachineStep& step) override {
    const Frame* frame = step.control == nullptr ? &step.frames.back() : nullptr;
    if (step.rule == Rule::LoopNext && frame != nullptr && frame->kind == Frame::Kind::LoopList)
      enter(*std::get<core::term::Loop>(frame->term->node).body);
    if (step.rule == Rule::LoopClose && frame != nullptr && frame->kind == Frame::Kind::LoopBody)
      scopes_.pop_back();
    const auto context = static_cast<std::size_t>(scopes_.back().inRun);
    if (context >= steps_.size()) steps_.resize(context + 1);
    ++steps_[context];
  }

  void openedBox() override {
    scopes_.push_back({scopes_.back().inRun, std::nullopt});
    tallies_.emplace_back();
  }

  void closedBox(const concrete::Circuit& circuit) override {
    boxes_[&circuit.body()] = std::move(tallies_.back());
    tallies_.pop_back();
    scopes_.pop_back();
  }

  void applying(const concrete::Circuit& circuit, const concrete::WireCounts& /*live*/,
                const core::Term& /*term*/) override {
    const concrete::Block* block = circuit.body().asBlock();
    if (block == nullptr) {
      const GateTally& box = boxes_.at(&circuit.body());
      concrete::Allowance::spend(box.size());
      for (const auto& [key, count] : box) add(circuit.form(), key.first, key.second, count);
      return;
    }
    const SiteId owner = sites_.ofCircuit(block->origin).value_or(contexts_[scopes_.back().inRun].own);
    for (const concrete::GateCount& part : circuit.body().costs().gates)
      add(circuit.form(), contexts_.of(owner), part.gate, part.count);
  }

  symbolic::Counts counts() const {
    symbolic::Counts counts;
    const auto charge = [&](ContextId context, const Placed::Counted& counted, const mpz_class& count) {
      counts.add(Placed{Placed::Share::Own, contexts_[context].own, counted}, algebra::Expr(count));
      for (const SiteId site : contexts_[context].inside)
        counts.add(Placed{Placed::Share::Total, site, counted}, algebra::Expr(count));
    };
    for (const auto& [key, count] : tallies_.front()) {
      for (const Placed::Counted& counted : countedAs_.at(key.second))
        charge(key.first, counted, count.toMpz());
    }
    for (std::size_t context = 0; context < steps_.size(); ++context)
      charge(static_cast<ContextId>(context), symbolic::Tally::Steps, steps_[context]);
    return counts;
  }

 private:
  using GateTally = std::map<std::pair<ContextId, GateId>, Natural>;
  struct Scope {
    /// Steps are spent inside all that is running, and a box's gates only inside what was begun in the box.
    ContextId inRun;
    std::optional<ContextId> inBox;
  };

  void enter(const core::Term& body) {
    Scope scope = scopes_.back();
    if (const std::optional<SiteId> site = sites_.ofBody(body)) {
      const ContextId alone = contexts_.of(*site);
      scope = {contexts_.nested(alone, scope.inRun), contexts_.nested(alone, scope.inBox.value_or(alone))};
    }
    scopes_.push_back(scope);
  }

  void add(const concrete::Circuit::Form& form, ContextId context, GateId gate, const Natural& count) {
    if (form.inverted) gate = gates_->inverse(gate);
    for (std::uint32_t i = 0; i < form.qubitControls; ++i) gate = gates_->controlled(gate);
    const auto [entry, isNew] = tallies_.back().try_emplace(
        {contexts_.nested(context, scopes_.back().inBox.value_or(context)), gate});
    entry->second += count;
    if (isNew && tallies_.size() == 1) remember(gate);
  }

  /// The table of gates ends with the run.
  void remember(GateId gate) {
    std::vector<Placed::Counted>& counted = countedAs_[gate] = {};
    const std::optional<GateName>& name = gates_->nameOf(gate);
    if (name) counted.emplace_back(*name);
    for (const Metric metric : kAllMetrics) {
      if (gates_->isCountedIn(metric, gate) && !(name && includes(metric, *name)))
        counted.emplace_back(symbolic::Unnamed{metric});
    }
  }

  const Sites& sites_;
  Contexts contexts_;
  concrete::GateTable* gates_ = nullptr;
  /// One for each call, loop and box in progress.
  std::vector<Scope> scopes_;
  /// The run's, then that of each open box.
  std::vector<GateTally> tallies_;
  /// A box that takes the address of one that was freed replaces its entry.
  std::map<const concrete::CircuitBody*, GateTally> boxes_;
  /// By `ContextId`.
  std::vector<std::uint64_t> steps_;
  std::map<GateId, std::vector<Placed::Counted>> countedAs_;
};

}  // namespace

std::optional<SiteMeasurements> measureSiteCosts(const core::EntryPlan& plan, const RunInputs& inputs,
                                                 const Sites& sites) {
  SiteMeter meter(sites);
  const RunResult run = runEntry(plan, inputs, {.steps = &meter, .inspector = &meter});
  if (run.ending != RunResult::Ending::Finished) return std::nullopt;
  return SiteMeasurements{meter.counts(), run.outcomes.empty() && run.data.empty()};
}

}  // namespace pqm::explain
