#include "analyzer/api/public_report.hpp"

#include <utility>

#include "analyzer/formats/json_report.hpp"

namespace pqm::api {
namespace {

// Both sides list their enumerators in one order.
static_assert(static_cast<int>(pqm::Status::Internal) == static_cast<int>(Status::Internal));
static_assert(static_cast<int>(pqm::Verdict::Unknown) == static_cast<int>(Verdict::Unknown));
static_assert(static_cast<int>(pqm::Bound::Kind::None) == static_cast<int>(Bound::Kind::None));

Natural published(const mpz_class& value) { return {value.get_str()}; }

Verdict published(pqm::Verdict verdict) { return static_cast<Verdict>(verdict); }

Bound published(const pqm::Bound& bound) {
  return {static_cast<Bound::Kind>(bound.kind), bound.formula, bound.reason, bound.isCertified,
          bound.leading};
}

Witness published(const pqm::Witness& witness);

template <typename Value>
auto published(const std::optional<Value>& value) -> std::optional<decltype(published(*value))> {
  if (!value) return std::nullopt;
  return published(*value);
}

Witness published(const pqm::Witness& witness) {
  Inputs inputs{.outcomes = witness.outcomes};
  for (const ParameterValue& parameter : witness.parameters)
    inputs.parameters[parameter.name] = spellingOf(parameter);
  for (const mpz_class& datum : witness.data) inputs.data.push_back(published(datum));
  return {std::move(inputs), published(witness.value), published(witness.limit), witness.replayed};
}

std::map<std::string, Cost> published(const std::vector<pqm::Cost>& costs) {
  std::map<std::string, Cost> byName;
  for (const pqm::Cost& cost : costs)
    byName[core::nameOf(cost.quantity)] = {published(cost.bound), published(cost.value)};
  return byName;
}

Entry published(const EntryReport& entry) {
  std::vector<Budget> budgets;
  for (const BudgetResult& each : entry.budgets)
    budgets.push_back(
        {each.budget, each.when, published(each.verdict), published(each.witness), each.reason});
  return {.file = entry.file,
          .name = entry.definition->name,
          .type = entry.definition->type,
          .parameters = entry.parameters(),
          .requirements = entry.requirements(),
          .metrics = published(entry.metrics),
          .gateCounts = published(entry.gateCounts),
          .safety = published(entry.safety),
          .budgets = std::move(budgets),
          .gateCountsIncomplete = entry.mayHaveOtherGates};
}

Diagnostic published(const Finding& finding, const pqm::Report& report) {
  const pqm::Diagnostic& diagnostic = finding.diagnostic;
  const Span& span = diagnostic.span;
  const bool isInFile = span.file != nullptr;
  return {.severity = diagnostic.severity == pqm::Severity::Error ? Severity::Error : Severity::Warning,
          .code = std::string(nameOf(diagnostic.code)),
          .message = diagnostic.message,
          .help = diagnostic.help,
          .file = isInFile ? span.file->name() : finding.file,
          .line = isInFile ? span.start().line : 0,
          .column = isInFile ? span.start().column : 0,
          .entry = finding.entry ? report.entries[*finding.entry].definition->name : std::string(),
          .witness = published(finding.witness)};
}

}  // namespace

Report publicReport(const pqm::Report& report) {
  Report result{.status = static_cast<Status>(report.status), .json = renderJson(report)};
  for (const EntryReport& entry : report.entries) result.entries.push_back(published(entry));
  for (const Finding& finding : report.findings) result.diagnostics.push_back(published(finding, report));
  return result;
}

}  // namespace pqm::api
