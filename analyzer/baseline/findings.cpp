#include "analyzer/baseline/findings.hpp"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/wording/comparison_wording.hpp"
#include "analyzer/wording/explanation_wording.hpp"
#include "analyzer/wording/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::baseline {
namespace {

Finding warningAbout(const EntryReport& entry, std::string message) {
  return {{.code = Code::Budget,
           .span = entry.definition->span,
           .message = std::move(message),
           .severity = Severity::Warning}};
}

using Group = std::vector<const CostChange*>;

/// The costs with a trend, gathered by what `keyOf` says of them. One change to a program moves many.
template <typename Key>
std::vector<Group> groupsOf(const Comparison& comparison, Trend trend, Key keyOf) {
  std::vector<Group> groups;
  for (const CostChange& cost : comparison.costs) {
    if (cost.trend != trend) continue;
    const auto same = std::find_if(groups.begin(), groups.end(),
                                   [&](const Group& group) { return keyOf(*group.front()) == keyOf(cost); });
    (same != groups.end() ? *same : groups.emplace_back()).push_back(&cost);
  }
  return groups;
}

auto runOf(const CostChange& cost) {
  return std::tuple(describeParameters(cost.witness->parameters), cost.witness->outcomes, cost.witness->data);
}

/// Of the costs that one run shows to have risen.
Finding findingForRises(const EntryReport& entry, const Group& costs) {
  const CostChange& first = *costs.front();
  std::vector<std::string> rises;
  for (const CostChange* cost : costs) {
    rises.push_back(fmt::format("{}{} from {}{} to {}", ticked(core::nameOf(cost->quantity)),
                                cost == &first ? " rose" : "",
                                cost->before->kind == Bound::Kind::Upper ? "at most " : "",
                                cost->witness->limit->get_str(), cost->witness->value->get_str()));
  }
  const std::string where = describeParameters(first.witness->parameters);
  Diagnostic diagnostic{
      .code = Code::Budget,
      .span = entry.definition->span,
      .message = fmt::format("{} is above its baseline{}: {}", ticked(entry.definition->name),
                             where.empty() ? "" : " at " + where, fmt::join(rises, ", "))};
  // Not in the message, since the largest part of a cost need not be the part that grew.
  if (first.explanation) diagnostic.help = summaryOf(*first.explanation, first.quantity);
  const auto isAnotherRise = [](const CostChange& cost) {
    return cost.trend == Trend::Rose && cost.quantity != core::Quantity(Metric::Steps);
  };
  if (std::ranges::none_of(entry.comparison->costs, isAnotherRise)) {
    diagnostic.help =
        "only `steps` rose, which is the work of building the circuit; `--metrics circuit` leaves it out";
  }
  return {std::move(diagnostic), first.witness};
}

Finding findingForDoubts(const EntryReport& entry, const Group& costs) {
  std::vector<std::string> names;
  for (const CostChange* cost : costs) names.push_back(ticked(core::nameOf(cost->quantity)));
  return warningAbout(entry,
                      fmt::format("could not prove that {} of {} did not rise: {}", fmt::join(names, ", "),
                                  ticked(entry.definition->name), costs.front()->reason));
}

}  // namespace

void addFindings(Report& report) {
  const EntryReport& entry = report.entries.back();
  const Comparison& comparison = *entry.comparison;
  const std::string name = ticked(entry.definition->name);
  if (comparison.change != Change::None)
    report.findings.push_back(warningAbout(entry, name + " " + describeChange(entry)));
  if (comparison.change == Change::Ambiguous) {
    report.findings.back().diagnostic.help = "name the files by the paths that the baseline has";
    report.escalate(Status::Undecided);
  }
  for (const std::string& metric : comparison.droppedMetrics) {
    report.findings.push_back(warningAbout(entry, "the baseline has the metric " + ticked(metric) + " for " +
                                                      name + ", and it is no longer defined"));
  }
  for (const Group& rises : groupsOf(comparison, Trend::Rose, runOf)) {
    report.findings.push_back(findingForRises(entry, rises));
    report.escalate(Status::Failed);
  }
  for (const Group& doubts : groupsOf(comparison, Trend::Unknown, std::mem_fn(&CostChange::reason))) {
    report.findings.push_back(findingForDoubts(entry, doubts));
    report.escalate(Status::Undecided);
  }
}

}  // namespace pqm::baseline
