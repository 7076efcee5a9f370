#include "analyzer/report/text_report.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "analyzer/report/table.hpp"
#include "analyzer/report/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

using enum Table::Alignment;

Style styleOf(Verdict verdict) {
  constexpr std::array kStyles{Style::Good, Style::Bad, Style::Caution};
  return kStyles[static_cast<std::size_t>(verdict)];
}

Style styleOf(Bound::Kind kind) {
  constexpr std::array kStyles{Style::Good, Style::Caution, Style::Bad};
  return kStyles[static_cast<std::size_t>(kind)];
}

/// The reasons why bounds are not exact. Bounds with the same reason share a number.
class Footnotes {
 public:
  std::string markFor(const std::string& reason) {
    if (reason.empty()) return {};
    const auto index =
        static_cast<std::size_t>(std::find(reasons_.begin(), reasons_.end(), reason) - reasons_.begin());
    if (index == reasons_.size()) reasons_.push_back(reason);
    return markAt(index);
  }

  std::string render(const Palette& paint) const {
    std::string text;
    for (std::size_t index = 0; index < reasons_.size(); ++index) {
      text += fmt::format("  {} {}\n", paint(Style::Pointer, markAt(index)), printable(reasons_[index]));
    }
    return text;
  }

 private:
  static std::string markAt(std::size_t index) { return fmt::format("[{}]", index + 1); }

  std::vector<std::string> reasons_;
};

std::string renderHeading(const EntryReport& entry, const Palette& paint) {
  const core::Definition& definition = *entry.definition;
  std::string text = fmt::format("{} : {}  {}\n", paint(Style::Strong, definition.name),
                                 printable(definition.type), paint(Style::Faint, "(" + entry.file + ")"));
  if (!entry.requirements().empty()) {
    text += printable(fmt::format("  requires {}", fmt::join(entry.requirements(), " && "))) + '\n';
  }
  const std::string inputs = entry.run ? describeInputs(*entry.run) : describeParameters(entry.fixed);
  return inputs.empty() ? text : text + "  at " + printable(inputs) + '\n';
}

/// Whether a value says more than its formula does.
bool isWorthShowing(const Cost& cost) {
  return cost.value && (!cost.bound || cost.bound->formula != cost.value->get_str());
}

std::string renderCosts(const EntryReport& entry, Footnotes& footnotes, const Palette& paint) {
  const bool showsValues = std::any_of(entry.metrics.begin(), entry.metrics.end(), isWorthShowing) ||
                           std::any_of(entry.gateCounts.begin(), entry.gateCounts.end(), isWorthShowing);
  Table table({Left, Left, Left, Right, Left});
  const auto addSection = [&](const char* title, const std::vector<Cost>& costs) {
    if (costs.empty()) return;
    const bool hasBounds = costs.front().bound.has_value();
    table.add({});
    table.add({{title, Style::Faint},
               {hasBounds ? "kind" : "", Style::Faint},
               {hasBounds ? "bound" : "", Style::Faint},
               {showsValues ? "value" : "", Style::Faint}});
    for (const Cost& cost : costs) {
      const Bound bound = cost.bound.value_or(Bound());
      table.add({{core::nameOf(cost.quantity)},
                 {std::string(cost.bound ? nameOf(bound.kind) : ""), styleOf(bound.kind)},
                 {bound.formula, bound.formula == "0" ? Style::Faint : Style::Strong},
                 {showsValues && cost.value ? cost.value->get_str() : ""},
                 {footnotes.markFor(bound.reason), Style::Pointer}});
    }
  };
  addSection("metric", entry.metrics);
  addSection("gate", entry.gateCounts);
  return table.render(paint);
}

bool mayBePositive(const Cost& cost) {
  if (cost.value) return *cost.value != 0;
  return !cost.bound || cost.bound->formula != "0";
}

/// Where the numbers in the table are easy to misread.
std::string renderCaveats(const EntryReport& entry, const Palette& paint) {
  const auto shows = [&](Metric metric, bool onlyIfPositive = false) {
    return std::any_of(entry.metrics.begin(), entry.metrics.end(), [&](const Cost& cost) {
      return cost.quantity == core::Quantity(metric) && (!onlyIfPositive || mayBePositive(cost));
    });
  };
  std::vector<std::string_view> notInTCount;
  if (shows(Metric::ToffoliCount, true)) notInTCount.emplace_back("Toffolis");
  if (shows(Metric::Rotations, true)) notInTCount.emplace_back("rotations");
  const std::string label = "  " + paint(Style::Pointer, "note:");
  std::string text;
  if (shows(Metric::TCount) && !notInTCount.empty()) {
    text += fmt::format("{} t_count is T and Tdg alone; the {} are not in it\n", label,
                        fmt::join(notInTCount, " and "));
  }
  if (entry.reusesQubits && shows(Metric::Depth)) {
    text +=
        label + " qubits reuses freed qubits and depth waits for none, so one layout may not reach both\n";
  }
  return text;
}

std::string describeExcess(const Witness& witness) {
  const std::string inputs = describeInputs(witness);
  std::string text = inputs.empty() ? "" : "at " + inputs;
  if (witness.value && witness.limit) {
    text += fmt::format("{}the cost is {} and the budget {}", inputs.empty() ? "" : " ",
                        witness.value->get_str(), witness.limit->get_str());
  }
  return witness.replayed ? text : text + " (by the exact bound: the run is too long to replay)";
}

void addBudget(Table& table, const BudgetResult& budget, const EntryReport& entry) {
  table.add({{"budget"},
             {std::string(nameOf(budget.verdict)), styleOf(budget.verdict)},
             {budget.when.empty() ? budget.budget : budget.budget + " when " + budget.when, Style::Strong}});
  if (!budget.reason.empty()) table.add({{}, {}, {budget.reason}});
  if (!budget.witness) return;
  table.add({{}, {}, {describeExcess(*budget.witness)}});
  if (budget.witness->replayed) table.add({{}, {}, {replayCommand(entry, *budget.witness), Style::Pointer}});
}

std::string renderVerdicts(const EntryReport& entry, const Palette& paint) {
  Table table({Left, Left, Left});
  for (const BudgetResult& budget : entry.budgets) addBudget(table, budget, entry);
  if (entry.safety) {
    constexpr std::array kMeanings{"no run faults", "some run faults",
                                   "a fault is neither ruled out nor found"};
    table.add({{"safety"},
               {std::string(nameOf(*entry.safety)), styleOf(*entry.safety)},
               {kMeanings[static_cast<std::size_t>(*entry.safety)]}});
  }
  if (entry.validation) {
    const std::string runs = counted(entry.validation->runs, "concrete run");
    if (entry.validation->violations > 0) {
      table.add({{"validation"},
                 {"failed", Style::Bad},
                 {counted(entry.validation->violations, "violation") + " in " + runs}});
    } else if (entry.validation->runs > 0) {
      table.add({{"validation"}, {"passed", Style::Good}, {runs + " within the bounds"}});
    } else {
      table.add({{"validation"}, {"skipped", Style::Faint}, {"no small run finishes"}});
    }
  }
  return table.render(paint);
}

std::string asParagraph(const std::string& lines) { return lines.empty() ? lines : '\n' + lines; }

}  // namespace

std::string renderEntries(const Report& report, const Palette& paint) {
  std::string text;
  for (const EntryReport& entry : report.entries) {
    const bool isUnfinishedRun = entry.run && entry.metrics.empty() && entry.gateCounts.empty();
    if (isUnfinishedRun) continue;
    Footnotes footnotes;
    text += (text.empty() ? "" : "\n") + renderHeading(entry, paint) + renderCosts(entry, footnotes, paint);
    text += asParagraph(footnotes.render(paint) + renderCaveats(entry, paint));
    text += asParagraph(renderVerdicts(entry, paint));
  }
  return text;
}

std::string renderSummary(const Report& report, const Palette& paint) {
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
  for (const Verdict verdict : {Verdict::Proved, Verdict::Refuted, Verdict::Unknown}) {
    const auto count = static_cast<std::size_t>(std::count(verdicts.begin(), verdicts.end(), verdict));
    if (count > 0) facts.push_back(fmt::format("{} {}", counted(count, "budget"), nameOf(verdict)));
  }
  const Style unlessOk = report.status == Status::Undecided ? Style::Caution : Style::Bad;
  return fmt::format("{}: {}\n",
                     paint(report.status == Status::Ok ? Style::Good : unlessOk, nameOf(report.status)),
                     fmt::join(facts, ", "));
}

}  // namespace pqm
