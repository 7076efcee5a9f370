#include "analyzer/analysis/safety.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/analysis/runs.hpp"
#include "analyzer/wording/witness_text.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/evidence/log.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/search.hpp"

namespace pqm {

using namespace algebra;
using symbolic::Obligation;

namespace {

constexpr Work kWorkForProofs{40'000'000};
constexpr Work kWorkForOneWitness{4'000'000};
constexpr std::size_t kSmallPointsReplayed = 24;
constexpr std::size_t kMostChecksPursued = 12;
constexpr Fuel kFuelForOneSmallRun{400'000};
constexpr Fuel kFuelForAllSmallRuns{4'000'000};
constexpr Fuel kFuelForOneSuspect{60'000'000};
constexpr Fuel kFuelForAllSuspects{120'000'000};
constexpr Fuel kFuelForProofByRun{20'000'000};

class FaultSearch {
 public:
  FaultSearch(const Model& model, const Region& region) : model_(model), region_(region) {}

  Safety run() {
    const std::vector<Obligation> open = openObligations();
    const bool isProved = model_.outcome() && open.empty();
    if (isProved) return {region_.isInhabited ? Verdict::Proved : Verdict::Unknown};

    Runs small(model_, kFuelForOneSmallRun, kFuelForAllSmallRuns);
    for (const Point& point : region_.smallPoints(model_, kSmallPointsReplayed)) replay(small, point);
    Runs large(model_, kFuelForOneSuspect, kFuelForAllSuspects);
    if (const std::optional<Point> only = faults_.empty() ? region_.onlyPoint(model_) : std::nullopt) {
      if (Runs(model_, kFuelForProofByRun, kFuelForProofByRun).onlyRunAt(*only)) return {Verdict::Proved};
    }
    std::vector<Finding> doubts;
    std::vector<Check> pursued;
    for (const Obligation& obligation : open) {
      if (isShown(obligation.check) || std::count(pursued.begin(), pursued.end(), obligation.check) > 1)
        continue;
      // Some real or some size overflows any double, and no `requires` can rule out a real.
      const bool isPursued =
          pursued.size() < kMostChecksPursued && obligation.check.hazard != Hazard::NotFinite;
      const Search suspect = isPursued ? pointBreaking(obligation) : Search{};
      if (suspect.hasPoint()) replay(large, suspect.point);
      if (std::count(pursued.begin(), pursued.end(), obligation.check) == 0)
        doubts.push_back(doubtAbout(obligation, suspect));
      pursued.push_back(obligation.check);
    }
    if (!faults_.empty()) return {Verdict::Refuted, std::move(faults_)};
    if (!model_.outcome()) {
      doubts.push_back({{.code = Code::Limit,
                         .span = model_.obstacle().span,
                         .message = "could not prove that `" + model_.entry().name +
                                    "` never faults: " + model_.obstacle().text,
                         .severity = Severity::Warning}});
    }
    return {Verdict::Unknown, std::move(doubts)};
  }

 private:
  std::vector<Obligation> openObligations() const {
    if (!model_.outcome()) return {};
    std::vector<Obligation> open = model_.outcome()->obligations;
    std::vector<bool> isProved(open.size());
    const auto proveAll = [&] {
      for (std::size_t at = 0; at < open.size(); ++at) {
        const Purpose purpose([&] { return symbolic::purposeOf(open[at].check); });
        isProved[at] = isMet(open[at], region_.condition);
      }
    };
    attempt(kWorkForProofs, proveAll);
    std::size_t at = 0;
    std::erase_if(open, [&](const Obligation&) { return isProved[at++]; });
    return open;
  }

  Search pointBreaking(const Obligation& obligation) const {
    const Cond breaks = region_.condition && obligation.facts && !obligation.goal;
    return attempt(kWorkForOneWitness, [&] { return smallestPoint(breaks, model_.variables()); });
  }

  bool isShown(const Check& check) const { return contains(shown_, check); }

  void replay(Runs& runs, const Point& point) {
    if (!region_.admits(point)) return;
    runs.at(point, Runs::Breadth::Many, [&](const RunResult& run) {
      if (run.ending != RunResult::Ending::Faulted) return true;
      if (!isShown(*run.failedCheck)) faults_.push_back({*run.problem, witnessOf(model_, point, run)});
      shown_.push_back(*run.failedCheck);
      return false;
    });
  }

  Finding doubtAbout(const Obligation& obligation, const Search& suspect) const {
    Diagnostic doubt{.code = codeOf(obligation.check.hazard),
                     .span = obligation.check.span,
                     .message = "could not prove that " + describeCondition(obligation.check),
                     .severity = Severity::Warning};
    if (suspect.outcome == Search::Outcome::Found && !model_.variables().empty()) {
      const auto endsThere = [&](const Model::MadeRun& run) {
        return run.point == suspect.point && run.result.ending == RunResult::Ending::Finished;
      };
      doubt.help = std::ranges::any_of(model_.runs(), endsThere)
                       ? "no run that was tried fails here; a `requires` on this definition, or a stated "
                         "size, may give the proof what it lacks"
                       : "it may fail at " + describeParameters(model_.valuesAt(suspect.point)) +
                             ", where a run was not made to its end";
    }
    if (obligation.check.hazard == Hazard::NotFinite)
      doubt.help =
          "this is decided once `--param` fixes, or `requires` or `--assume` limits, all that the `Real` "
          "depends on";
    return {std::move(doubt)};
  }

  const Model& model_;
  const Region& region_;
  std::vector<Finding> faults_;
  std::vector<Check> shown_;
};

}  // namespace

Safety decideSafety(const Model& model, const Region& region) { return FaultSearch(model, region).run(); }

}  // namespace pqm
