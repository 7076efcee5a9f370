#include <utility>

#include "analyzer/explain/site_costs.hpp"
#include "analyzer/symbolic/ledger.hpp"
#include "constraints/algebra/on_exit.hpp"

namespace pqm::explain {
namespace {

using symbolic::Circuit;
using symbolic::Counter;
using symbolic::Counts;
using symbolic::Path;
using symbolic::Tally;
using Share = Placed::Share;

constexpr algebra::Work kWorkForSites{12'000'000};

/// What a counter counts, if that is gates of one kind.
std::optional<Placed::Counted> gatesOf(const Counter& counter) {
  if (const auto* gate = std::get_if<GateName>(&counter)) return *gate;
  if (const auto* unnamed = std::get_if<symbolic::Unnamed>(&counter)) return *unnamed;
  return std::nullopt;
}

const Placed* asSteps(const Counter& counter) {
  const auto* part = std::get_if<Placed>(&counter);
  return part != nullptr && std::holds_alternative<Tally>(part->counted) ? part : nullptr;
}

class SiteLedger final : public symbolic::Ledger {
 public:
  explicit SiteLedger(const Sites& sites) : sites_(sites) {}

  void step(Path& path) override { path.counts().add(Placed{Share::Own, current_, Tally::Steps}, 1); }

  Circuit made(Circuit gate, const Span& origin) override {
    const std::optional<SiteId> owner = sites_.ofCircuit(origin);
    for (const auto& [counter, count] : Counts(gate.counts)) {
      if (const auto gates = gatesOf(counter)) gate.counts.set(Placed{Share::Unclaimed, {}, *gates}, count);
    }
    if (owner) claim(gate.counts, *owner);
    return gate;
  }

  /// Steps are spent once, when the box is made.
  Circuit boxed(Circuit box, Path& path) override {
    for (const auto& [counter, count] : Counts(box.counts)) {
      if (asSteps(counter) == nullptr) continue;
      path.counts().add(counter, count);
      box.counts.set(counter, {});
    }
    return box;
  }

  Circuit applied(Circuit circuit) override {
    claim(circuit.counts, current_);
    return circuit;
  }

  symbolic::Value within(const core::Term& body, Path& path,
                         const std::function<symbolic::Value()>& run) override {
    const std::optional<SiteId> site = sites_.ofBody(body);
    if (!site) return run();
    const OnExit leave([this, outer = std::exchange(current_, *site)] { current_ = outer; });
    Counts before = std::exchange(path.counts(), {});
    symbolic::Value result = run();
    symbolic::Effect inside{std::exchange(path.counts(), std::move(before))};
    setTotals(inside.counts, *site);
    // The work of carrying the counters, which nothing else accounts for.
    algebra::spend(static_cast<std::size_t>(std::distance(inside.counts.begin(), inside.counts.end())));
    path.charge(inside);
    return result;
  }

  /// All of `counts` arose inside the site. That replaces its totals so far, which a recursion has left.
  void setTotals(Counts& counts, SiteId site) const {
    std::map<Placed::Counted, algebra::Expr> totals;
    for (const auto& [counter, count] : counts) {
      if (const auto gates = gatesOf(counter)) totals[*gates] = count;
      if (const Placed* steps = asSteps(counter); steps != nullptr && steps->share == Share::Own)
        totals[Tally::Steps] += count;
    }
    for (const SiteId around : sites_.chainOf(site)) {
      for (const auto& [counted, total] : totals) counts.set(Placed{Share::Total, around, counted}, total);
    }
  }

 private:
  void claim(Counts& counts, SiteId site) const {
    for (const auto& [counter, count] : Counts(counts)) {
      const auto* part = std::get_if<Placed>(&counter);
      if (part == nullptr || part->share != Share::Unclaimed) continue;
      counts.set(counter, {});
      counts.add(Placed{Share::Own, site, part->counted}, count);
      for (const SiteId around : sites_.chainOf(site))
        counts.add(Placed{Share::Total, around, part->counted}, count);
    }
  }

  const Sites& sites_;
  SiteId current_ = Sites::kEntry;
};

}  // namespace

SiteFormulas inferSiteCosts(const Model& model, const Sites& sites) {
  if (!model.hasCosts()) return {.obstacle = model.obstacle()};
  SiteLedger ledger(sites);
  symbolic::Domain interpreter({.ledger = &ledger,
                                .followsReals = model.roundsReals(),
                                .countsTwoQubitGates = model.countsTwoQubitGates()});
  SiteFormulas formulas{.obstacle = {model.entry().span, "no run was found to end"}};
  std::optional<symbolic::Outcome> outcome =
      follow(interpreter, model.parameterDomain(), kWorkForSites, formulas.obstacle, [&] {
        const algebra::Gathering gathering(formulas.grounds);
        interpreter.machine().runEntry(*model.entry().entry, model.arguments());
        return symbolic::Value();
      });
  if (!outcome || !outcome->value) return formulas;
  formulas.grounds += interpreter.path().evidence().underCounts(
      [](const Counter& counter) { return std::holds_alternative<Placed>(counter); });
  formulas.counts = std::move(outcome->effect.counts);
  ledger.setTotals(*formulas.counts, Sites::kEntry);
  for (const auto& entry : *formulas.counts) {
    for (const algebra::Symbol symbol : entry.second.traits().symbols) {
      if (const symbolic::Reason* reason = interpreter.path().reasonFor(symbol))
        formulas.unknowns.emplace(symbol, *reason);
    }
  }
  return formulas;
}

}  // namespace pqm::explain
