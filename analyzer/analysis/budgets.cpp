#include "analyzer/analysis/budgets.hpp"

#include <utility>

#include "analyzer/analysis/runs.hpp"
#include "analyzer/wording/witness_text.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/evidence/log.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/search.hpp"
#include "constraints/solve/series.hpp"

namespace pqm {

using namespace algebra;
using Relation = core::Budget::Relation;

namespace {

constexpr Work kWorkForOneStage{20'000'000};
constexpr std::size_t kSmallPointsTried = 24;
constexpr int kMostDoublings = 12;
constexpr Fuel kFuelForOneWitness{50'000'000};
constexpr Fuel kFuelForAllWitnesses{80'000'000};
constexpr Fuel kFuelForASmallWitness{200'000};
constexpr Fuel kFuelForAllSmallWitnesses{1'000'000};
constexpr std::uint64_t kFuelForALimit = 1'000'000;

class BudgetDecision {
 public:
  BudgetDecision(Model& model, const Region& region, const core::Budget& budget, Fuel each, Fuel total)
      : model_(model),
        region_(budget.when ? region.where(model, *budget.when) : region),
        budget_(budget),
        runs_(model, each, total) {
    const std::optional<symbolic::Outcome> limit = model.evaluate(budget.limit, region_.condition);
    if (limit && limit->value) limit_ = symbolic::Domain::asNat(*limit->value);
    if (limit && !isDefined(*limit)) limitFault_ = limit->obligations.front().check;
    if (limit && limit->value) facts_ = limit->facts;
    facts_ = facts_ && region_.condition;
    if (!model.hasCosts()) return;
    // A run that faults has no cost.
    facts_ = facts_ && model.outcome()->facts;
    cost_ = model.costOf(budget.quantity);
    slack_ = model.slackIn(budget.quantity);
    isExact_ = !cost_->traits().hasUnknown && slack_ == nullptr;
  }

  BudgetResult decide() {
    const Purpose purpose([&] { return symbolic::describe({budget_.span, "the budget " + budget_.text}); });
    BudgetResult result{budget_.text, budget_.when ? budget_.when->text : std::string()};
    const auto stage = [](auto work) { return attempt(kWorkForOneStage, work); };
    alwaysFaults_ = cost_ && stage([&] { return proves(region_.condition, !model_.outcome()->facts); });
    const bool canBeProved = region_.isInhabited && !limitFault_ && !alwaysFaults_;
    // From the cheapest stage to the dearest.
    bool holds = canBeProved && stage([&] { return isProved(proves); });
    if (!holds && isExact_) result.witness = stage([&] { return witnessByFormula(); });
    if (!holds && !result.witness && canBeProved)
      holds = provedBySearch_ || stage([&] { return isProved(establishes) || holdsAtOnlyPoint(); });
    if (!holds && !result.witness && canBeProved)
      holds = provedApart_ = stage([&] { return holdsInARow(); }) || stage([&] { return holdsByCases(); });

    if (!holds && !result.witness) result.witness = search();
    if (holds) {
      recordProof();
      result.verdict = Verdict::Proved;
    }
    if (result.witness) result.verdict = Verdict::Refuted;
    if (result.verdict == Verdict::Unknown) result.reason = whyUnknown();
    return result;
  }

  std::optional<Witness> search() {
    return attempt(kWorkForOneStage, [&] { return witnessByRuns(); });
  }

 private:
  void recordProof() const {
    if (!cost_ || !limit_ || provedApart_) return;
    using Compared = Comparison::Relation;
    const Compared relation = budget_.relation == Relation::AtMost ? Compared::AtMost : Compared::Equal;
    record(ProofObligation{"that a cost meets its budget",
                           {facts_ && isNatural(*cost_), *cost_, relation, *limit_}});
  }

  bool isMet(const mpz_class& value, const mpz_class& limit) const {
    return budget_.relation == Relation::AtMost ? value <= limit : value == limit;
  }

  /// A run's stand-in for an unknown circuit has no named gates, so it may show too little of a `metric`
  /// item, or of a metric for which it has no parameter.
  bool breaks(const mpz_class& measured, const mpz_class& limit) const {
    const auto* metric = std::get_if<Metric>(&budget_.quantity);
    const bool isUnstated = metric != nullptr
                                ? isOnRequest(*metric)
                                : std::holds_alternative<const core::CustomMetric*>(budget_.quantity);
    const bool mayBeMore = !isExact_ && model_.hasUnknownCircuit() && isUnstated;
    return mayBeMore ? measured > limit : !isMet(measured, limit);
  }

  /// Holds where the budget is met, whatever the unknowns are.
  std::optional<Cond> sufficient(Expr cost, Without without) const {
    if (!limit_) return std::nullopt;
    const std::optional<Expr> excess = upperBound(cost - *limit_, facts_, without);
    if (!excess) return std::nullopt;
    if (budget_.relation == Relation::AtMost) return atMost(*excess, 0);
    // All that is known from below, of a cost that is only a bound, is 0.
    const std::optional<Expr> shortfall =
        upperBound(*limit_ - (slack_ != nullptr ? Expr() : cost), facts_, without);
    return shortfall ? std::optional(atMost(*excess, 0) && atMost(*shortfall, 0)) : std::nullopt;
  }

  /// A cost is a natural, which its formula may not show: 4^n - 3*2^n + 2, or (3^n - 1)/2.
  static Cond isNatural(Expr cost) { return equal(cost, unknown(freshSymbol("cost"), {})); }

  bool isProved(Prover prover) const { return cost_ && isProved(prover, *cost_, isExact_); }

  bool isProved(Prover prover, Expr cost, bool isACount) const {
    const std::optional<Cond> open = sufficient(cost, Without::Unknowns);
    if (open && prover(facts_, *open)) return true;
    if (open && isACount && prover(facts_ && isNatural(cost), *open)) return true;
    const std::optional<Cond> closed = sufficient(cost, Without::UnknownsAndBinders);
    return closed && closed != open && prover(facts_, *closed);
  }

  /// A schedule's length may be harder to compare than the count of gates that it never exceeds.
  bool holdsInARow() const {
    if (model_.circuitFor(budget_.quantity) == nullptr || budget_.relation != Relation::AtMost) return false;
    const Expr count = model_.inARow(core::depthMeasureOf(budget_.quantity).value()).cost;
    return isProved(establishes, count, !count.traits().hasUnknown);
  }

  bool holdsByCases() const {
    const depth::Circuit* whole = model_.circuitFor(budget_.quantity);
    if (whole == nullptr || !limit_ || limit_->traits().hasUnknown || budget_.relation != Relation::AtMost)
      return false;
    return depth::staysWithin({whole->trace, whole->facts && facts_, whole->sizes, whole->ceiling}, *limit_);
  }

  bool holdsAtOnlyPoint() {
    const std::optional<Point> point = region_.onlyPoint(model_);
    const std::optional<RunResult> run = point ? runs_.onlyRunAt(*point) : std::nullopt;
    const std::optional<mpz_class> limit = run ? limitAt(*point) : std::nullopt;
    return provedApart_ = limit && isMet(run->costs.of(budget_.quantity), *limit);
  }

  std::optional<mpz_class> limitAt(const Point& point) const {
    if (const std::optional<Rational> value =
            limit_ && !limitFault_ ? evaluate(*limit_, point) : std::nullopt)
      return value->numerator();
    RunInputs inputs = model_.inputsAt(point);
    inputs.fuel = kFuelForALimit;
    return evaluateQuery(budget_.limit, inputs);
  }

  std::optional<Witness> witnessAt(const Point& point) {
    const std::optional<mpz_class> limit = region_.admits(point) ? limitAt(point) : std::nullopt;
    std::optional<Witness> witness;
    if (!limit) return witness;
    runs_.at(point, Runs::Breadth::Many, [&](const RunResult& run) {
      if (run.ending != RunResult::Ending::Finished || !breaks(run.costs.of(budget_.quantity), *limit))
        return true;
      witness = witnessOf(model_, point, run);
      witness->value = run.costs.of(budget_.quantity);
      witness->limit = limit;
      return false;
    });
    return witness;
  }

  /// An exact cost shows where the budget breaks, even where the run is too long to make.
  std::optional<Witness> witnessByFormula() {
    const std::optional<Cond> met = sufficient(*cost_, Without::Unknowns);
    if (!met || limit_->traits().hasUnknown) return std::nullopt;
    const Search search = smallestPoint(facts_ && !*met, model_.variables());
    provedBySearch_ = search.outcome == Search::Outcome::Impossible;
    if (!search.hasPoint()) return std::nullopt;
    const std::size_t runsBefore = model_.runs().size();
    if (std::optional<Witness> replayed = witnessAt(search.point)) return replayed;
    // A run that ended within the budget is no witness. It contradicts the formula, which validation reports.
    if (model_.runs().size() > runsBefore) return std::nullopt;
    // The formula is the cost of a run only if that run gets to its end.
    if (!model_.alwaysEnds() || !model_.isSafeAt(search.point) || evaluate(facts_, search.point) == false)
      return std::nullopt;
    const std::optional<Rational> value = evaluate(*cost_, search.point);
    const std::optional<mpz_class> limit = limitAt(search.point);
    if (!value || !limit || isMet(value->numerator(), *limit) ||
        evaluate(region_.condition, search.point) != true)
      return std::nullopt;
    return Witness{.parameters = model_.valuesAt(search.point), .value = value->numerator(), .limit = limit};
  }

  /// A bound that is not exact only says where to look.
  std::optional<Witness> witnessByRuns() {
    Region suspects = region_;
    suspects.condition =
        region_.condition &&
        !(cost_ ? sufficient(*cost_, Without::Unknowns) : std::nullopt).value_or(truth(false));
    const std::vector<Point> small = suspects.smallPoints(model_, kSmallPointsTried);
    for (const Point& point : small) {
      if (std::optional<Witness> witness = witnessAt(point)) return witness;
    }
    if (small.empty()) return std::nullopt;
    Point point = small.front();
    for (int doublings = 0; doublings < kMostDoublings && runs_.hasFuel(); ++doublings) {
      const Point previous = point;
      for (const Symbol variable : model_.variables()) {
        Point larger = point;
        larger[variable] = 2 * point[variable] + 1;
        if (evaluate(region_.condition, larger) != false) point = std::move(larger);
      }
      if (point == previous) break;
      if (std::optional<Witness> witness = witnessAt(point))
        return shrunk(std::move(*witness), point, small.front());
    }
    return std::nullopt;
  }

  Witness shrunk(Witness witness, Point point, const Point& least) {
    for (const Symbol variable : model_.variables()) {
      for (mpz_class tooSmall = least.at(variable) - 1; tooSmall + 1 < point[variable];) {
        Point trial = point;
        trial[variable] = (tooSmall + point[variable]) / 2;
        std::optional<Witness> smaller = witnessAt(trial);
        (smaller ? point[variable] : tooSmall) = trial[variable];
        if (smaller) witness = std::move(*smaller);
      }
    }
    return witness;
  }

  std::string whyUnknown() const {
    if (limitFault_)
      return "its limit may fault: it is not certain that " + describeCondition(*limitFault_) +
             "; rule that out with `when` or --assume";
    if (!region_.isInhabited) return "no size was found that meets its conditions";
    if (alwaysFaults_)
      return model_.alwaysEnds() ? "every run at these sizes faults"
                                 : "no run at these sizes ends without a fault";
    if (!cost_) return describe(model_.obstacle());
    if (!limit_ || limit_->traits().hasUnknown) return "its limit cannot be turned into a formula";
    if (isExact_) return "the solver could not compare the cost with the limit";
    const std::string cause = describe(slack_ != nullptr ? *slack_ : model_.reasonFor(*cost_));
    return "the bound does not settle it, and no run that was tried breaks it: " + cause;
  }

  Model& model_;
  Region region_;
  const core::Budget& budget_;
  Runs runs_;
  Cond facts_;
  std::optional<Expr> cost_;
  const symbolic::Reason* slack_ = nullptr;
  std::optional<Expr> limit_;
  std::optional<Check> limitFault_;
  bool isExact_ = false;
  bool alwaysFaults_ = false;
  bool provedBySearch_ = false;
  /// By a run or by other bounds, and not by comparing `cost_` with the limit.
  bool provedApart_ = false;
};

}  // namespace

BudgetResult decideBudget(Model& model, const Region& region, const core::Budget& budget) {
  return BudgetDecision(model, region, budget, kFuelForOneWitness, kFuelForAllWitnesses).decide();
}

std::optional<Witness> smallWitnessAgainst(Model& model, const Region& region, const core::Budget& budget) {
  return BudgetDecision(model, region, budget, kFuelForASmallWitness, kFuelForAllSmallWitnesses).search();
}

Finding findingFor(const core::Budget& budget, const BudgetResult& result) {
  const std::string subject = "the budget `" + result.budget + "` of `" + budget.entry->name + "`";
  if (!result.witness) {
    return {{.code = Code::Budget,
             .span = budget.span,
             .message = subject + " is not proved: " + result.reason,
             .severity = Severity::Warning}};
  }
  const Witness& witness = *result.witness;
  const std::string where = witness.parameters.empty() ? "" : " at " + describeParameters(witness.parameters);
  const std::string message = subject + " is broken" + where + ": " + core::nameOf(budget.quantity) + " is " +
                              witness.value->get_str() +
                              (budget.relation == Relation::AtMost ? ", and the limit is " : ", not ") +
                              witness.limit->get_str();
  return {{.code = Code::Budget, .span = budget.span, .message = message}, witness};
}

}  // namespace pqm
