#include "analyzer/report/report.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <set>
#include <tuple>

#include "semantics/core/reachable.hpp"

namespace pqm {

std::vector<std::string> EntryReport::parameters() const {
  std::vector<std::string> names;
  if (!definition->entry) return names;
  for (const core::Parameter& parameter : definition->entry->parameters) {
    if (parameter.kind != core::DatumKind::Real || core::roundsReals(*definition->entry))
      names.push_back(parameter.name);
  }
  return names;
}

std::vector<std::string> EntryReport::requirements() const {
  std::vector<std::string> all =
      definition->entry ? definition->entry->requirements : std::vector<std::string>();
  all.insert(all.end(), impliedRequirements.begin(), impliedRequirements.end());
  return all;
}

void Report::escalate(Status worse) {
  using enum Status;
  constexpr std::array kBestFirst{Ok, Undecided, Failed, Error, Internal};
  const auto rankOf = [&](Status ranked) { return std::find(kBestFirst.begin(), kBestFirst.end(), ranked); };
  if (rankOf(worse) > rankOf(status)) status = worse;
}

void Report::append(Report part) {
  escalate(part.status);
  for (Finding& finding : part.findings) {
    if (finding.entry) *finding.entry += entries.size();
    findings.push_back(std::move(finding));
  }
  std::move(part.entries.begin(), part.entries.end(), std::back_inserter(entries));
}

void Report::dropRepeatedFindings() {
  const auto keyOf = [](const Finding& finding) {
    const Diagnostic& diagnostic = finding.diagnostic;
    const Span& span = diagnostic.span;
    return std::tuple(finding.file, finding.entry, diagnostic.severity, diagnostic.code, diagnostic.message,
                      span.file != nullptr ? span.file->name() : std::string(),
                      diagnostic.severity == Severity::Warning ? span.start().line : span.begin);
  };
  std::set<decltype(keyOf({}))> seen;
  std::erase_if(findings, [&](const Finding& finding) { return !seen.insert(keyOf(finding)).second; });
}

std::string_view nameOf(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"ok", "failed", "error", "undecided", "internal"};
  return kNames[static_cast<std::size_t>(status)];
}

std::string_view nameOf(Verdict verdict) {
  constexpr std::array<std::string_view, 3> kNames{"proved", "refuted", "unknown"};
  return kNames[static_cast<std::size_t>(verdict)];
}

std::string_view nameOf(Severity severity) { return severity == Severity::Error ? "error" : "warning"; }

std::string_view toolVersion() { return PQM_VERSION; }

}  // namespace pqm
