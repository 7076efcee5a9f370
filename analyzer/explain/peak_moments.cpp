#include "analyzer/explain/peak_moments.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "semantics/concrete/domain.hpp"

namespace pqm::explain {
namespace {

/// Ends a run that has shown all that was wanted of it.
struct SeenEnough : std::exception {};

/// Returns whether the run finished, or was ended.
bool inspect(const core::EntryPlan& plan, const RunInputs& inputs, concrete::Inspector& inspector) {
  try {
    return runEntry(plan, inputs, {.inspector = &inspector}).ending == RunResult::Ending::Finished;
  } catch (const SeenEnough&) {
    return true;
  }
}

const concrete::WireCounts& riseOf(const concrete::Circuit& circuit) {
  const concrete::CircuitCosts& costs = circuit.body().costs();
  return circuit.form().inverted ? costs.aboveOutputs : costs.aboveInputs;
}

class SummitFinder final : public concrete::Inspector {
 public:
  SummitFinder(Metric metric, const std::optional<mpz_class>& height)
      : metric_(metric), height_(height), climbs_(1) {}

  void attach(const Machine<concrete::Domain>& machine, concrete::GateTable& /*gates*/) override {
    machine_ = &machine;
  }
  void entered(const core::Function& /*function*/) override {}
  void returned() override {}
  void openedBox() override { climbs_.emplace_back(); }
  void closedBox(const concrete::Circuit& circuit) override {
    boxes_[&circuit.body()] = std::move(climbs_.back());
    climbs_.pop_back();
  }

  /// Inputs count as alive from the start, even those that are made after some gates.
  void addedInputs(const concrete::Value& wires) override {
    Climb& climb = climbs_.back();
    if (climb.isAtInputs) climb.moment = moments_;
    climb.height += concrete::countWires(wires).of(metric_);
    ++moments_;
  }

  void applying(const concrete::Circuit& circuit, const concrete::WireCounts& live,
                const core::Term& /*term*/) override {
    Climb& climb = climbs_.back();
    const concrete::Natural height = live.of(metric_) + riseOf(circuit).of(metric_);
    // The inputs of a circuit that the entry returns have names only inside it.
    const bool isReturned = machine_->frames().empty();
    if (height > climb.height || (height == climb.height && isReturned)) {
      climb = {moments_, height, false};
      if (circuit.body().asRecording() != nullptr) {
        climb.box = applied_.size();
        applied_.push_back(boxes_.at(&circuit.body()));
      }
    }
    if (climbs_.size() == 1 && climb.height == height_) throw SeenEnough();
    ++moments_;
  }

  std::vector<Summit> summits() const {
    std::vector<Summit> all;
    for (const Climb* climb = &climbs_.front(); climb != nullptr && !climb->height.isZero();
         climb = climb->box ? &applied_[*climb->box] : nullptr) {
      all.push_back({climb->moment, climb->height.toMpz()});
    }
    return all;
  }

 private:
  struct Climb {
    std::uint64_t moment = 0;
    concrete::Natural height;
    bool isAtInputs = true;
    /// Among `applied_`: the box that is applied at the summit.
    std::optional<std::size_t> box;
  };

  Metric metric_;
  std::optional<concrete::Natural> height_;
  const Machine<concrete::Domain>* machine_ = nullptr;
  std::uint64_t moments_ = 0;
  /// The run's, then that of each open box.
  std::vector<Climb> climbs_;
  /// Those of the boxes that were applied at what was then a summit.
  std::vector<Climb> applied_;
  /// A box that takes the address of one that was freed replaces its entry.
  std::unordered_map<const concrete::CircuitBody*, Climb> boxes_;
};

mpz_class wiresInVariables(const std::vector<Activation>& activations) {
  mpz_class wires;
  for (const Activation& activation : activations) {
    for (const Register& held : activation.registers)
      wires += held.kind == Register::Kind::Variable ? held.wires : 0;
  }
  return wires;
}

class SummitVisitor final : public concrete::Inspector {
 public:
  SummitVisitor(const Sites& sites, Metric metric, const std::vector<Summit>& summits)
      : sites_(sites), metric_(metric), summits_(summits), scenes_(summits.size()) {
    for (std::size_t level = 0; level < summits.size(); ++level) levels_[summits[level].moment] = level;
  }
  std::vector<Scene> scenes() && { return std::move(scenes_); }
  /// The run's summit is its inputs, and some of them may still lack a name.
  bool isAtInputs() const { return naming_ && naming_->level == 0; }

  void attach(const Machine<concrete::Domain>& machine, concrete::GateTable& /*gates*/) override {
    machine_ = &machine;
  }
  void returned() override { functions_.pop_back(); }
  void openedBox() override { ++openBoxes_; }
  void closedBox(const concrete::Circuit& /*circuit*/) override {
    if (naming_ && naming_->openBoxes == openBoxes_) stopNaming();
    --openBoxes_;
  }

  void addedInputs(const concrete::Value& /*wires*/) override {
    if (const auto level = levels_.find(moments_++); level != levels_.end())
      naming_ = {level->second, openBoxes_};
  }

  /// Inputs get their names as the first calls bind them, one group of parameters after another.
  void entered(const core::Function& function) override {
    functions_.push_back(&function);
    if (!naming_ || naming_->openBoxes != openBoxes_) return;
    std::vector<Activation> now = takeSnapshot(*machine_, functions_, sites_, metric_);
    std::vector<Activation>& best = scenes_[naming_->level].activations;
    if (wiresInVariables(now) > wiresInVariables(best)) best = std::move(now);
    if (wiresInVariables(best) == summits_[naming_->level].wires || ++naming_->calls == kMostCallsToBind)
      stopNaming();
  }

  void applying(const concrete::Circuit& circuit, const concrete::WireCounts& /*live*/,
                const core::Term& term) override {
    if (naming_ && naming_->openBoxes == openBoxes_) stopNaming();
    const auto level = levels_.find(moments_++);
    if (level == levels_.end()) return;
    const concrete::Natural applied =
        concrete::countWires(circuit.input()).of(metric_) + riseOf(circuit).of(metric_);
    scenes_[level->second] = {takeSnapshot(*machine_, functions_, sites_, metric_), &term, applied.toMpz()};
    if (level->second == 0) throw SeenEnough();
  }

 private:
  static constexpr std::size_t kMostCallsToBind = 64;

  struct Naming {
    std::size_t level;
    std::size_t openBoxes;
    std::size_t calls = 0;
  };

  void stopNaming() {
    if (std::exchange(naming_, std::nullopt)->level == 0) throw SeenEnough();
  }

  const Sites& sites_;
  Metric metric_;
  const std::vector<Summit>& summits_;
  std::vector<Scene> scenes_;
  /// By moment.
  std::map<std::uint64_t, std::size_t> levels_;
  const Machine<concrete::Domain>* machine_ = nullptr;
  std::vector<const core::Function*> functions_;
  std::uint64_t moments_ = 0;
  std::size_t openBoxes_ = 0;
  std::optional<Naming> naming_;
};

}  // namespace

std::optional<std::vector<Summit>> findSummits(const core::EntryPlan& plan, const RunInputs& inputs,
                                               Metric metric, const std::optional<mpz_class>& height) {
  SummitFinder finder(metric, height);
  const bool hasEnded = inspect(plan, inputs, finder);
  std::vector<Summit> summits = finder.summits();
  const bool hasReached = !summits.empty() && summits.front().wires == height;
  return hasEnded || hasReached ? std::optional(std::move(summits)) : std::nullopt;
}

std::optional<std::vector<Scene>> visitSummits(const core::EntryPlan& plan, const RunInputs& inputs,
                                               const Sites& sites, Metric metric,
                                               const std::vector<Summit>& summits) {
  SummitVisitor visitor(sites, metric, summits);
  if (!inspect(plan, inputs, visitor) && !visitor.isAtInputs()) return std::nullopt;
  return std::move(visitor).scenes();
}

}  // namespace pqm::explain
