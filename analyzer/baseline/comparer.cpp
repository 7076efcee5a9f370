#include "analyzer/baseline/comparer.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/analysis/budgets.hpp"
#include "analyzer/wording/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::baseline {
namespace {

bool isSubsequence(const std::vector<std::string>& part, const std::vector<std::string>& whole) {
  auto next = whole.begin();
  return std::all_of(part.begin(), part.end(), [&](const std::string& name) {
    next = std::find(next, whole.end(), name);
    return next != whole.end() && *next++ == name;
  });
}

/// From the stored name to today's, for the parameters that kept their places under names that are new.
std::map<std::string, std::string> renamingBetween(const std::vector<std::string>& stored,
                                                   const std::vector<std::string>& current) {
  std::map<std::string, std::string> renaming;
  for (std::size_t at = 0; stored.size() == current.size() && at < stored.size(); ++at) {
    if (stored[at] == current[at]) continue;
    if (std::ranges::count(current, stored[at]) + std::ranges::count(stored, current[at]) > 0) return {};
    renaming[stored[at]] = current[at];
  }
  return renaming;
}

Change changeBetween(const StoredEntry& stored, const EntryReport& entry) {
  if (stored.name != entry.definition->name) return Change::Renamed;
  if (stored.parameters != entry.parameters()) return Change::Reparameterised;
  const auto asSet = [](const std::vector<std::string>& all) { return std::set(all.begin(), all.end()); };
  return asSet(stored.requirements) == asSet(entry.requirements()) ? Change::None : Change::Requirements;
}

std::vector<std::string> droppedMetrics(const StoredEntry& stored, const EntryReport& entry) {
  std::vector<std::string> dropped;
  if (entry.selected) return dropped;
  for (const auto& metric : stored.metrics.bounds) {
    if (const std::optional<Metric> known = metricNamed(metric.first); known && isOnRequest(*known)) continue;
    const auto isIt = [&](const Cost& cost) { return core::nameOf(cost.quantity) == metric.first; };
    if (std::none_of(entry.metrics.begin(), entry.metrics.end(), isIt)) dropped.push_back(metric.first);
  }
  return dropped;
}

std::string describeExcess(const Witness& witness) {
  const std::string where = describeParameters(witness.parameters);
  return "it is above the stored bound" + (where.empty() ? "" : " at " + where);
}

/// A fixed one is a constant in the bounds of a program that rounds it.
bool isReal(const ParameterValue& fixed) { return std::holds_alternative<double>(fixed.value); }

void leaveOpen(CostChange& cost, std::string reason) {
  cost.trend = Trend::Unknown;
  cost.reason = std::move(reason);
  cost.witness.reset();
}

}  // namespace

Comparer::Comparer(Model& model, Region region, const StoredEntry& stored)
    : model_(model),
      region_(std::move(region)),
      stored_(stored),
      scope_(Program::fromText("baseline", "", Language::Pqm)) {}

Comparison Comparer::compare(const EntryReport& entry) {
  renaming_ = renamingBetween(stored_.parameters, entry.parameters());
  keepsParameters_ = !renaming_.empty() || isSubsequence(stored_.parameters, entry.parameters());
  isAtFixed_ = keepsParameters_ && isAtFixed(entry.fixed);
  findSharedSizes(entry.requirements());
  Comparison comparison{.change = changeBetween(stored_, entry),
                        .file = stored_.file,
                        .name = stored_.name,
                        .parameters = stored_.parameters,
                        .requirements = stored_.requirements,
                        .costs = costsToCompare(entry),
                        .droppedMetrics = droppedMetrics(stored_, entry)};
  for (CostChange& cost : comparison.costs) judge(cost);
  return comparison;
}

std::string Comparer::nameToday(const std::string& stored) const {
  return renaming_.contains(stored) ? renaming_.at(stored) : stored;
}

/// A `let` cannot capture a name that the text binds, as replacing its words could.
std::string Comparer::overTodaysNames(std::string stored) const {
  for (const auto& [then, now] : renaming_) stored = fmt::format("(let {} = {} in {})", then, now, stored);
  return stored;
}

bool Comparer::isAtFixed(const std::vector<ParameterValue>& current) const {
  return std::all_of(stored_.fixed.begin(), stored_.fixed.end(), [&](const ParameterValue& then) {
    return std::any_of(current.begin(), current.end(), [&](const ParameterValue& now) {
      return now.name == nameToday(then.name) && now.value == then.value;
    });
  });
}

void Comparer::findSharedSizes(const std::vector<std::string>& requirements) {
  for (const std::string& stored : stored_.requirements) {
    if (keepsParameters_ && std::count(requirements.begin(), requirements.end(), stored) > 0) continue;
    std::optional<core::Query> condition;
    try {
      if (keepsParameters_) condition = scope_.compileAssumption(model_.entry(), overTodaysNames(stored));
      if (condition) shared_ = shared_.value_or(region_).where(model_, *condition);
    } catch (const DiagnosticError& error) {
      if (condition) obstacle_ = std::string("under the requirements of the baseline, ") + error.what();
    }
    if (!condition) unreadRequirement_ = stored;
  }
}

std::vector<CostChange> Comparer::costsToCompare(const EntryReport& entry) const {
  std::vector<CostChange> costs;
  for (const std::vector<Cost>* section : {&entry.metrics, &entry.gateCounts}) {
    for (const Cost& cost : *section) costs.push_back({.quantity = cost.quantity, .now = *cost.bound});
  }
  for (const auto& stored : stored_.gates.bounds) {
    const core::Quantity gate = GateName(stored.first);
    const auto isIt = [&](const Cost& cost) { return core::nameOf(cost.quantity) == stored.first; };
    const bool isWanted =
        !entry.selected || std::ranges::count(*entry.selected, stored.first, core::nameOf) > 0;
    if (!isWanted || std::any_of(entry.gateCounts.begin(), entry.gateCounts.end(), isIt)) continue;
    costs.push_back({.quantity = gate, .now = model_.hasCosts() ? Bound{Bound::Kind::Exact, "0"} : Bound()});
  }
  return costs;
}

void Comparer::judge(CostChange& cost) {
  const std::optional<StoredBound> stored = stored_.boundOn(cost.quantity);
  if (stored) cost.before = stored->bound;
  if (!stored) {
    cost.trend = Trend::NoBaseline;
  } else if (stored->bound.kind == Bound::Kind::None) {
    cost.trend = cost.now.kind == Bound::Kind::None ? Trend::Unchanged : Trend::NoRise;
  } else if (!keepsParameters_ && (stored->holdsOnlyAtFixed || !isNumeral(stored->bound.formula))) {
    leaveOpen(cost, "the stored bounds are over other parameters");
  } else if (!obstacle_.empty()) {
    leaveOpen(cost, obstacle_);
  } else if (cost.now.formula == "0") {
    cost.trend = stored->bound.formula == "0" ? Trend::Unchanged : Trend::NoRise;
  } else if ((stored->holdsOnlyAtFixed ||
              (model_.roundsReals() && std::ranges::any_of(stored_.fixed, isReal))) &&
             !isAtFixed_) {
    judgeAtFixed(cost);
  } else if (cost.now.formula == stored->bound.formula || readAlike(cost)) {
    cost.trend = Trend::Unchanged;
  } else {
    decide(cost, shared_.value_or(region_));
    if (shared_ && cost.trend == Trend::NoRise) judgeAtNewSizes(cost);
  }
  if (stored && stored->isInDoubt && cost.trend == Trend::Rose)
    leaveOpen(cost,
              "the baseline does not list this gate, and does not show that it had none; store it again");
}

/// Another release may have spelt the same formula differently.
bool Comparer::readAlike(const CostChange& cost) {
  const auto read = [&](const Bound& bound) -> std::optional<algebra::Expr> {
    const std::optional<core::Budget> budget =
        bound.kind != Bound::Kind::None ? asBudget(cost.quantity, bound) : std::nullopt;
    const std::optional<symbolic::Outcome> outcome =
        budget ? model_.evaluate(budget->limit, model_.domain()) : std::nullopt;
    return outcome && outcome->value ? std::optional(symbolic::Domain::asNat(*outcome->value)) : std::nullopt;
  };
  const bool isRespelt = !renaming_.empty() || cost.now.formula.starts_with("let ") ||
                         cost.now.formula.find("cdiv(") != std::string::npos;
  const std::optional<algebra::Expr> now = isRespelt ? read(cost.now) : std::nullopt;
  return now && now == read(*cost.before);
}

/// The stored entry had no cost at a size that it did not take, so nothing can have risen there. But the gate
/// is for every size, and passes only if the stored bound holds at these too.
void Comparer::judgeAtNewSizes(CostChange& cost) {
  const BudgetResult result = decideBudget(model_, region_, *asBudget(cost.quantity, *cost.before));
  if (result.verdict == Verdict::Proved) return;
  const std::string doubt = result.witness
                                ? describeExcess(*result.witness) + ", a size that the baseline did not take"
                                : "the stored bound may not hold at the sizes that the baseline did not take";
  leaveOpen(cost, doubt + "; to accept the new sizes, store the baseline again");
}

/// One size can show a rise, but not that there is none.
void Comparer::judgeAtFixed(CostChange& cost) {
  std::vector<std::string> equations;
  equations.reserve(stored_.fixed.size());
  for (const ParameterValue& parameter : stored_.fixed)
    equations.push_back(nameToday(parameter.name) + " == " + spellingOf(parameter));
  std::optional<Region> there;
  try {
    const std::string condition = fmt::format("{}", fmt::join(equations, " && "));
    there = shared_.value_or(region_).where(model_, scope_.compileAssumption(model_.entry(), condition));
  } catch (const DiagnosticError&) {
    // This analysis does not cover that size.
  }
  if (there) decide(cost, *there);
  if (cost.trend == Trend::Rose) return;
  leaveOpen(cost, "the stored bound holds only at " + describeParameters(stored_.fixed) +
                      "; give the same `--param`, or store the baseline without it");
}

void Comparer::decide(CostChange& cost, const Region& region) {
  const std::optional<core::Budget> budget = asBudget(cost.quantity, *cost.before);
  if (!budget) {
    return leaveOpen(cost, "the stored bound " + ticked(cost.before->formula) +
                               " is not a formula over the entry's parameters");
  }
  BudgetResult result = decideBudget(model_, region, *budget);
  if (result.verdict == Verdict::Unknown) return leaveOpen(cost, std::move(result.reason));
  cost.trend = result.witness ? Trend::Rose : Trend::NoRise;
  cost.witness = std::move(result.witness);
  if (!cost.witness) return;
  const std::string where = describeExcess(*cost.witness);
  if (unreadRequirement_) {
    leaveOpen(cost,
              where + ", where the stored requirement " + ticked(*unreadRequirement_) + " may not hold");
  } else if (!cost.witness->replayed && cost.before->kind != Bound::Kind::Exact) {
    leaveOpen(cost, where + ", but that bound is not exact, and the run is too long to make");
  }
}

std::optional<core::Budget> Comparer::asBudget(const core::Quantity& quantity, const Bound& bound) {
  try {
    // The scope knows none of the program's own metrics and gates.
    core::Budget budget = scope_.compileBudget(model_.entry(), "gates <= " + overTodaysNames(bound.formula));
    budget.quantity = quantity;
    budget.text = core::nameOf(quantity) + " <= " + bound.formula;
    budget.span = model_.entry().span;
    return budget;
  } catch (const DiagnosticError&) {
    return std::nullopt;
  }
}

}  // namespace pqm::baseline
