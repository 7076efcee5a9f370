#include "analyzer/baseline/comparison.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "analyzer/report/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::baseline {
namespace {

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  return parts.empty() ? "none" : ticked(fmt::format("{}", fmt::join(parts, separator)));
}

Finding warningAbout(const EntryReport& entry, std::string message) {
  return {{.code = Code::Budget,
           .span = entry.definition->span,
           .message = std::move(message),
           .severity = Severity::Warning}};
}

Finding findingForRise(const EntryReport& entry, const CostChange& cost) {
  const Witness& witness = *cost.witness;
  const std::string where = witness.parameters.empty() ? "" : " at " + describeParameters(witness.parameters);
  Diagnostic rise{.code = Code::Budget,
                  .span = entry.definition->span,
                  .message = fmt::format("{} of {} rose{}: it is {}, and the baseline has {}{}",
                                         ticked(core::nameOf(cost.quantity)), ticked(entry.definition->name),
                                         where, witness.value->get_str(),
                                         cost.before->kind == Bound::Kind::Upper ? "at most " : "",
                                         witness.limit->get_str())};
  return {std::move(rise), witness};
}

/// One warning for each reason, since most costs share theirs.
void addDoubts(const EntryReport& entry, Report& report) {
  const std::vector<CostChange>& costs = entry.comparison->costs;
  std::vector<std::string> reasons;
  for (const CostChange& first : costs) {
    if (first.trend != Trend::Unknown || std::count(reasons.begin(), reasons.end(), first.reason) > 0)
      continue;
    reasons.push_back(first.reason);
    std::vector<std::string> names;
    for (const CostChange& cost : costs) {
      if (cost.reason == first.reason) names.push_back(ticked(core::nameOf(cost.quantity)));
    }
    report.findings.push_back(warningAbout(
        entry, fmt::format("could not prove that {} of {} did not rise: {}", fmt::join(names, ", "),
                           ticked(entry.definition->name), first.reason)));
    report.escalate(Status::Undecided);
  }
}

}  // namespace

std::string_view nameOf(Trend trend) {
  constexpr std::array<std::string_view, 5> kNames{"unchanged", "no_rise", "rose", "unknown", "no_baseline"};
  return kNames[static_cast<std::size_t>(trend)];
}

std::string_view nameOf(Change change) {
  constexpr std::array<std::string_view, 5> kNames{"none", "added", "ambiguous", "reparameterised",
                                                   "requirements"};
  return kNames[static_cast<std::size_t>(change)];
}

std::string describeChange(const EntryReport& entry) {
  const Comparison& comparison = *entry.comparison;
  switch (comparison.change) {
    case Change::None: break;
    case Change::Added: return "was added since the baseline, and has nothing to be compared with";
    case Change::Ambiguous: return "could be any of several entries of the baseline, so it is not compared";
    case Change::Reparameterised:
      return fmt::format("was re-parameterised since the baseline, from {} to {}",
                         joined(comparison.parameters, ", "), joined(entry.parameters(), ", "));
    case Change::Requirements:
      return fmt::format("has changed its requirements from {} to {}, and is compared where both hold",
                         joined(comparison.requirements, " && "), joined(entry.requirements(), " && "));
  }
  return {};
}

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
  for (const CostChange& cost : comparison.costs) {
    if (cost.trend != Trend::Rose) continue;
    report.findings.push_back(findingForRise(entry, cost));
    report.escalate(Status::Failed);
  }
  addDoubts(entry, report);
}

}  // namespace pqm::baseline
