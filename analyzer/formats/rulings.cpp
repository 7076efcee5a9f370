#include "analyzer/formats/rulings.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/wording/comparison_wording.hpp"
#include "analyzer/wording/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

using baseline::Trend;

bool isWorthShowing(const Cost& cost) {
  return cost.value && (!cost.bound || cost.bound->formula != cost.value->get_str());
}

/// Null if the report leaves it out.
const Cost* costOf(const EntryReport& entry, const core::Quantity& metric) {
  const auto found = std::find_if(entry.metrics.begin(), entry.metrics.end(),
                                  [&](const Cost& cost) { return cost.quantity == metric; });
  return found != entry.metrics.end() ? &*found : nullptr;
}

bool mayBePositive(const Cost& cost) {
  if (cost.value) return *cost.value != 0;
  return !cost.bound || cost.bound->formula != "0";
}

std::string describeExcess(const Witness& witness, std::string_view limit) {
  const std::string inputs = describeInputs(witness);
  std::string text = inputs.empty() ? "" : "at " + inputs;
  if (witness.value && witness.limit) {
    text += fmt::format("{}the cost is {} and the {} {}", inputs.empty() ? "" : " ", witness.value->get_str(),
                        limit, witness.limit->get_str());
  }
  return witness.replayed ? text : text + " (by the exact bound: the run is too long to replay)";
}

void addEvidence(Ruling& ruling, const EntryReport& entry, const std::string& reason,
                 const std::optional<Witness>& witness) {
  if (!reason.empty()) ruling.details.push_back(reason);
  if (!witness) return;
  ruling.details.push_back(describeExcess(*witness, nameOf(ruling.topic)));
  if (witness->replayed) ruling.replay = replayCommand(entry, *witness);
}

Ruling rulingOn(const BudgetResult& budget, const EntryReport& entry) {
  Ruling ruling{Topic::Budget, std::string(nameOf(budget.verdict)), styleOf(budget.verdict),
                budget.when.empty() ? budget.budget : budget.budget + " when " + budget.when, true};
  addEvidence(ruling, entry, budget.reason, budget.witness);
  return ruling;
}

std::string textOf(const Bound& bound) {
  if (bound.kind == Bound::Kind::None) return "no bound";
  return bound.kind == Bound::Kind::Upper ? "at most " + bound.formula : bound.formula;
}

/// For a cost whose formula has changed.
Ruling rulingOn(const baseline::CostChange& cost, const EntryReport& entry) {
  Ruling ruling{Topic::Baseline, "no rise", Style::Good};
  if (cost.trend == Trend::Rose) ruling = {Topic::Baseline, "rose", Style::Bad};
  if (cost.trend == Trend::Unknown) ruling = {Topic::Baseline, "unknown", Style::Caution};
  ruling.claim =
      fmt::format("{}: {} -> {}", core::nameOf(cost.quantity), textOf(*cost.before), textOf(cost.now));
  ruling.isFormula = true;
  addEvidence(ruling, entry, cost.reason, cost.witness);
  return ruling;
}

void addComparison(std::vector<Ruling>& rulings, const EntryReport& entry) {
  const baseline::Comparison& comparison = *entry.comparison;
  if (comparison.change != baseline::Change::None) {
    rulings.push_back({Topic::Baseline,
                       comparison.hasCounterpart() ? "changed" : std::string(nameOf(comparison.change)),
                       Style::Caution, "it " + baseline::describeChange(entry)});
  }
  std::size_t unchanged = 0;
  std::vector<std::string> notStored;
  for (const baseline::CostChange& cost : comparison.costs) {
    if (cost.trend == Trend::Unchanged) {
      ++unchanged;
    } else if (cost.trend == Trend::NoBaseline) {
      notStored.push_back(core::nameOf(cost.quantity));
    } else {
      rulings.push_back(rulingOn(cost, entry));
    }
  }
  if (unchanged > 0)
    rulings.push_back({Topic::Baseline, "unchanged", Style::Good, counted(unchanged, "bound")});
  if (!notStored.empty()) {
    rulings.push_back({Topic::Baseline, "skipped", Style::Faint,
                       fmt::format("nothing is stored for {}", fmt::join(notStored, ", "))});
  }
}

Ruling rulingOn(const Validation& validation) {
  const std::string runs = counted(validation.runs, "concrete run");
  if (validation.violations > 0)
    return {Topic::Validation, "failed", Style::Bad,
            counted(validation.violations, "violation") + " in " + runs};
  if (validation.runs > 0) return {Topic::Validation, "passed", Style::Good, runs + " within the bounds"};
  return {Topic::Validation, "skipped", Style::Faint, "no small run finishes"};
}

void addBaselineFacts(const Report& report, std::vector<std::string>& facts) {
  std::map<Trend, std::size_t> costs;
  std::map<baseline::Change, std::size_t> entries;
  for (const EntryReport& entry : report.entries) {
    if (!entry.comparison) continue;
    ++entries[entry.comparison->change];
    for (const baseline::CostChange& cost : entry.comparison->costs) ++costs[cost.trend];
  }
  const auto add = [&](std::size_t count, std::string_view what) {
    if (count > 0) facts.push_back(fmt::format("{} {}", count, what));
  };
  add(entries[baseline::Change::Added], "added");
  add(report.baseline->removed.size(), "removed");
  add(entries[baseline::Change::Renamed], "renamed");
  add(entries[baseline::Change::Reparameterised], "re-parameterised");
  add(entries[baseline::Change::Ambiguous], "not found for certain in the baseline");
  if (costs[Trend::Rose] > 0) facts.push_back(counted(costs[Trend::Rose], "bound") + " rose");
  if (costs[Trend::Unknown] > 0) facts.push_back(counted(costs[Trend::Unknown], "bound") + " may have risen");
  if (costs[Trend::Rose] + costs[Trend::Unknown] + entries[baseline::Change::Ambiguous] == 0 &&
      costs[Trend::Unchanged] + costs[Trend::NoRise] > 0) {
    facts.emplace_back("no bound rose");
  }
}

std::vector<std::string> uncertifiedCosts(const EntryReport& entry) {
  std::vector<std::string> names;
  for (const std::vector<Cost>* section : {&entry.metrics, &entry.gateCounts}) {
    for (const Cost& cost : *section) {
      if (cost.bound && cost.bound->kind != Bound::Kind::None && !cost.bound->isCertified)
        names.push_back(core::nameOf(cost.quantity));
    }
  }
  return names;
}

}  // namespace

std::string Footnotes::markFor(const std::string& reason) {
  if (reason.empty()) return {};
  for (const Footnote& footnote : footnotes_) {
    if (footnote.reason == reason) return footnote.mark;
  }
  return footnotes_.emplace_back(Footnote{fmt::format("[{}]", footnotes_.size() + 1), reason}).mark;
}

std::string_view nameOf(Topic topic) {
  constexpr std::array<std::string_view, 4> kNames{"budget", "baseline", "safety", "validation"};
  return kNames[static_cast<std::size_t>(topic)];
}

Style styleOf(Status status) {
  if (status == Status::Ok) return Style::Good;
  return status == Status::Undecided ? Style::Caution : Style::Bad;
}

Style styleOf(Verdict verdict) {
  constexpr std::array kStyles{Style::Good, Style::Bad, Style::Caution};
  return kStyles[static_cast<std::size_t>(verdict)];
}

Style styleOf(Bound::Kind kind) {
  constexpr std::array kStyles{Style::Good, Style::Caution, Style::Bad};
  return kStyles[static_cast<std::size_t>(kind)];
}

std::vector<Ruling> rulingsOn(const EntryReport& entry) {
  std::vector<Ruling> rulings;
  for (const BudgetResult& budget : entry.budgets) rulings.push_back(rulingOn(budget, entry));
  if (entry.comparison) addComparison(rulings, entry);
  if (entry.safety) {
    constexpr std::array kMeanings{"no run faults", "some run faults",
                                   "a fault is neither ruled out nor found"};
    rulings.push_back({Topic::Safety, std::string(nameOf(*entry.safety)), styleOf(*entry.safety),
                       kMeanings[static_cast<std::size_t>(*entry.safety)]});
  }
  if (entry.validation) rulings.push_back(rulingOn(*entry.validation));
  return rulings;
}

std::vector<std::string> caveatsOf(const EntryReport& entry) {
  const auto shows = [&](Metric metric) { return costOf(entry, metric) != nullptr; };
  const auto mayHave = [&](Metric metric) { return shows(metric) && mayBePositive(*costOf(entry, metric)); };
  std::vector<std::string_view> notInTCount;
  if (mayHave(Metric::ToffoliCount)) notInTCount.emplace_back("Toffolis");
  if (mayHave(Metric::Rotations)) notInTCount.emplace_back("rotations");
  std::vector<std::string> caveats;
  if (shows(Metric::TCount) && !notInTCount.empty()) {
    caveats.push_back(
        fmt::format("t_count is T and Tdg alone; the {} are not in it", fmt::join(notInTCount, " and ")));
  }
  if (entry.reusesQubits && shows(Metric::Depth))
    caveats.emplace_back(
        "qubits assumes that freed qubits are reused, and depth that they are not; hardware may not achieve "
        "both (see scheduled_depth)");
  if (const std::vector<std::string> names = uncertifiedCosts(entry); !names.empty()) {
    caveats.push_back(
        fmt::format("not certified: {}; the checker could neither confirm nor refute a solver's answer",
                    fmt::join(names, ", ")));
  }
  if (entry.mayHaveOtherGates)
    caveats.emplace_back("the list of gates may be incomplete: no limit was found to the controls on a gate");
  return caveats;
}

bool hasValuesWorthShowing(const EntryReport& entry) {
  return std::any_of(entry.metrics.begin(), entry.metrics.end(), isWorthShowing) ||
         std::any_of(entry.gateCounts.begin(), entry.gateCounts.end(), isWorthShowing);
}

std::string summaryOf(const Report& report) {
  std::size_t analysed = 0;
  std::size_t faulting = 0;
  std::vector<Verdict> verdicts;
  for (const EntryReport& entry : report.entries) {
    analysed += entry.run ? 0 : 1;
    faulting += entry.safety == Verdict::Refuted ? 1 : 0;
    for (const BudgetResult& budget : entry.budgets) verdicts.push_back(budget.verdict);
  }
  if (analysed == 0) return {};
  std::vector<std::string> facts{
      fmt::format("{} {} analysed", analysed, analysed == 1 ? "entry" : "entries")};
  if (faulting > 0) facts.push_back(fmt::format("{} with a fault", faulting));
  if (report.baseline) addBaselineFacts(report, facts);
  for (const Verdict verdict : {Verdict::Proved, Verdict::Refuted, Verdict::Unknown}) {
    const auto count = static_cast<std::size_t>(std::count(verdicts.begin(), verdicts.end(), verdict));
    if (count > 0) facts.push_back(fmt::format("{} {}", counted(count, "budget"), nameOf(verdict)));
  }
  return fmt::format("{}", fmt::join(facts, ", "));
}

}  // namespace pqm
