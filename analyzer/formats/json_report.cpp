#include "analyzer/formats/json_report.hpp"

#include "analyzer/formats/json_text.hpp"
#include "analyzer/formats/rulings.hpp"
#include "analyzer/report/comparison.hpp"
#include "analyzer/wording/explanation_wording.hpp"

namespace pqm {
namespace {

using Json = OrderedJson;

Json toJson(const std::vector<ParameterValue>& parameters) {
  Json json = Json::object();
  for (const auto& [name, value] : parameters) {
    if (const auto* number = std::get_if<mpz_class>(&value)) json[name] = jsonNumber(*number);
    if (const auto* truth = std::get_if<bool>(&value)) json[name] = *truth;
    if (const auto* real = std::get_if<double>(&value)) json[name] = *real;
  }
  return json;
}

Json inputsOf(const Witness& witness) {
  Json json;
  json["parameters"] = toJson(witness.parameters);
  json["outcomes"] = spellingOf(witness.outcomes);
  for (const mpz_class& datum : witness.data) json["data"].push_back(jsonNumber(datum));
  return json;
}

Json toJson(const Witness& witness) {
  Json json = inputsOf(witness);
  if (witness.value) json["value"] = jsonNumber(*witness.value);
  if (witness.limit) json["limit"] = jsonNumber(*witness.limit);
  json["replayed"] = witness.replayed;
  return json;
}

Json toJson(const Bound& bound) {
  Json json;
  json["kind"] = nameOf(bound.kind);
  json["bound"] = bound.kind == Bound::Kind::None ? Json() : Json(bound.formula);
  json["certified"] = bound.isCertified;
  if (!bound.leading.empty()) json["leading"] = bound.leading;
  if (!bound.reason.empty()) json["reason"] = bound.reason;
  return json;
}

Json toJson(const std::optional<Bound>& bound, const std::optional<mpz_class>& value) {
  Json json = bound ? toJson(*bound) : Json::object();
  if (value) json["value"] = jsonNumber(*value);
  return json;
}

Json toJson(const std::vector<Cost>& costs) {
  Json json = Json::object();
  for (const Cost& cost : costs) json[core::nameOf(cost.quantity)] = toJson(cost.bound, cost.value);
  return json;
}

/// A gate and a `metric` item may have one name.
const char* sectionOf(const core::Quantity& quantity) {
  return std::holds_alternative<GateName>(quantity) ? "gate_counts" : "metrics";
}

void addPlace(Json& json, const Span& span, const std::string& fileWithoutSpan = {}) {
  const bool isInFile = span.file != nullptr;
  const std::string& file = isInFile ? span.file->name() : fileWithoutSpan;
  json["file"] = file.empty() ? Json() : Json(file);
  json["line"] = isInFile ? Json(span.start().line) : Json();
  json["column"] = isInFile ? Json(span.start().column) : Json();
}

Json toJson(const explain::Breakdown& breakdown) {
  Json json;
  if (breakdown.value) json["value"] = jsonNumber(*breakdown.value);
  json["parts"] = Json::array();
  for (const auto& [site, own, total] : breakdown.parts) {
    Json& part = json["parts"].emplace_back();
    part["kind"] = nameOf(site.kind);
    part["definition"] = site.definition;
    addPlace(part, site.span);
    part["nesting"] = site.nesting;
    part["own"] = toJson(own.bound, own.value);
    part["total"] = toJson(total.bound, total.value);
  }
  return json;
}

Json toJson(const explain::Peak& peak) {
  Json json;
  json["value"] = jsonNumber(peak.wires);
  json["at"] = inputsOf(peak.at);
  json["definition"] = peak.definition;
  addPlace(json, peak.span);
  json["calls"] = Json::array();
  for (const explain::Call& call : peak.calls) {
    Json& link = json["calls"].emplace_back();
    link["definition"] = call.definition;
    addPlace(link, call.span);
    link["repeats"] = call.repeats;
  }
  json["registers"] = Json::array();
  for (const explain::Register& held : peak.registers) {
    Json& added = json["registers"].emplace_back();
    added["kind"] = nameOf(held.kind);
    added["wires"] = jsonNumber(held.wires);
    if (held.kind == explain::Register::Kind::Rest) continue;
    added["name"] = held.name;
    added["definition"] = held.definition;
    addPlace(added, held.span);
    added["copies"] = held.copies;
  }
  return json;
}

Json toJson(const explain::Explanation& explanation) {
  Json json;
  json["at"] = inputsOf(explanation.at);
  for (const char* section : {"peaks", "metrics", "gate_counts"}) json[section] = Json::object();
  for (const explain::Peak& peak : explanation.peaks) json["peaks"][core::nameOf(peak.metric)] = toJson(peak);
  for (const explain::Breakdown& breakdown : explanation.breakdowns)
    json[sectionOf(breakdown.quantity)][core::nameOf(breakdown.quantity)] = toJson(breakdown);
  json["notes"] = explanation.notes;
  return json;
}

Json namesOf(const std::vector<core::Quantity>& quantities) {
  Json json{{"metrics", Json::array()}, {"gate_counts", Json::array()}};
  for (const core::Quantity& quantity : quantities)
    json[sectionOf(quantity)].push_back(core::nameOf(quantity));
  return json;
}

Json toJson(const baseline::CostChange& cost) {
  Json json;
  json["verdict"] = nameOf(cost.trend);
  if (cost.before) json["before"] = toJson(*cost.before);
  if (cost.witness) json["witness"] = toJson(*cost.witness);
  if (cost.explanation) json["explanation"] = toJson(*cost.explanation);
  if (!cost.reason.empty()) json["reason"] = cost.reason;
  return json;
}

Json toJson(const baseline::Comparison& comparison) {
  Json json;
  json["change"] = nameOf(comparison.change);
  if (!comparison.hasCounterpart()) return json;
  json["file"] = comparison.file;
  json["parameters"] = comparison.parameters;
  json["requires"] = comparison.requirements;
  json["metrics"] = Json::object();
  json["gate_counts"] = Json::object();
  for (const baseline::CostChange& cost : comparison.costs)
    json[sectionOf(cost.quantity)][core::nameOf(cost.quantity)] = toJson(cost);
  return json;
}

Json toJson(const BaselineUse& use) {
  Json json{{"file", use.file}, {"removed", Json::array()}};
  for (const auto& [file, name] : use.removed) json["removed"].push_back({{"file", file}, {"name", name}});
  return json;
}

Json toJson(const BudgetResult& budget) {
  Json json;
  json["budget"] = budget.budget;
  if (!budget.when.empty()) json["when"] = budget.when;
  json["verdict"] = nameOf(budget.verdict);
  if (budget.witness) json["witness"] = toJson(*budget.witness);
  if (budget.explanation) json["explanation"] = toJson(*budget.explanation);
  if (!budget.reason.empty()) json["reason"] = budget.reason;
  return json;
}

Json toJson(const EntryReport& entry) {
  Json json;
  json["file"] = entry.file;
  json["name"] = entry.definition->name;
  json["type"] = entry.definition->type;
  json["parameters"] = entry.parameters();
  json["requires"] = entry.requirements();
  if (entry.run) {
    json["run"] = inputsOf(*entry.run);
  } else if (!entry.fixed.empty()) {
    json["fixed"] = toJson(entry.fixed);
    json["settled_by_run"] = namesOf(entry.settledByRun);
  }
  if (entry.selected) json["selected"] = namesOf(*entry.selected);
  json["metrics"] = toJson(entry.metrics);
  json["gate_counts"] = toJson(entry.gateCounts);
  if (entry.mayHaveOtherGates) json["gate_counts_incomplete"] = true;
  if (const std::vector<std::string> notes = caveatsOf(entry); !notes.empty()) json["notes"] = notes;
  if (entry.safety) {
    json["safety"] = nameOf(*entry.safety);
    json["budgets"] = Json::array();
  }
  for (const BudgetResult& budget : entry.budgets) json["budgets"].push_back(toJson(budget));
  if (entry.comparison) json["baseline"] = toJson(*entry.comparison);
  if (entry.explanation) json["explanation"] = toJson(*entry.explanation);
  if (entry.validation) {
    json["validation"]["runs"] = entry.validation->runs;
    json["validation"]["violations"] = entry.validation->violations;
  }
  return json;
}

Json toJson(const Finding& finding, const Report& report) {
  const Diagnostic& diagnostic = finding.diagnostic;
  Json json;
  json["severity"] = nameOf(diagnostic.severity);
  json["code"] = nameOf(diagnostic.code);
  json["message"] = diagnostic.message;
  addPlace(json, diagnostic.span, finding.file);
  if (finding.entry) json["entry"] = report.entries[*finding.entry].definition->name;
  if (!diagnostic.help.empty()) json["help"] = diagnostic.help;
  for (const Note& note : diagnostic.notes) {
    Json& added = json["notes"].emplace_back();
    added["message"] = note.message;
    addPlace(added, note.span);
  }
  if (finding.witness) json["witness"] = toJson(*finding.witness);
  return json;
}

}  // namespace

std::string renderJson(const Report& report) {
  Json json;
  json["schema_version"] = kSchemaVersion;
  json["tool"]["name"] = kToolName;
  json["tool"]["version"] = toolVersion();
  json["status"] = nameOf(report.status);
  json["entries"] = Json::array();
  for (const EntryReport& entry : report.entries) json["entries"].push_back(toJson(entry));
  if (report.baseline) json["baseline"] = toJson(*report.baseline);
  json["diagnostics"] = Json::array();
  for (const Finding& finding : report.findings) json["diagnostics"].push_back(toJson(finding, report));
  return jsonText(json);
}

}  // namespace pqm
