#include "analyzer/report/json_report.hpp"

#include <limits>

#include <nlohmann/json.hpp>

namespace pqm {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kSchemaVersion = 1;

/// A string from 2^53 up, where a reader that uses doubles would round.
Json toJson(const mpz_class& number) {
  if (mpz_sizeinbase(number.get_mpz_t(), 2) > std::numeric_limits<double>::digits) return number.get_str();
  return number.get_si();
}

Json toJson(const std::vector<ParameterValue>& parameters) {
  Json json = Json::object();
  for (const auto& [name, value] : parameters) {
    if (const auto* number = std::get_if<mpz_class>(&value)) json[name] = toJson(*number);
    if (const auto* truth = std::get_if<bool>(&value)) json[name] = *truth;
    if (const auto* real = std::get_if<double>(&value)) json[name] = *real;
  }
  return json;
}

Json inputsOf(const Witness& witness) {
  Json json;
  json["parameters"] = toJson(witness.parameters);
  json["outcomes"] = spellingOf(witness.outcomes);
  for (const mpz_class& datum : witness.data) json["data"].push_back(toJson(datum));
  return json;
}

Json toJson(const Witness& witness) {
  Json json = inputsOf(witness);
  if (witness.value) json["value"] = toJson(*witness.value);
  if (witness.limit) json["limit"] = toJson(*witness.limit);
  json["replayed"] = witness.replayed;
  return json;
}

Json toJson(const std::vector<Cost>& costs) {
  Json json = Json::object();
  for (const auto& [quantity, bound, value] : costs) {
    Json& cell = json[core::nameOf(quantity)];
    if (bound) {
      cell["kind"] = nameOf(bound->kind);
      cell["bound"] = bound->kind == Bound::Kind::None ? Json() : Json(bound->formula);
      if (!bound->reason.empty()) cell["reason"] = bound->reason;
    }
    if (value) cell["value"] = toJson(*value);
  }
  return json;
}

Json toJson(const BudgetResult& budget) {
  Json json;
  json["budget"] = budget.budget;
  if (!budget.when.empty()) json["when"] = budget.when;
  json["verdict"] = nameOf(budget.verdict);
  if (budget.witness) json["witness"] = toJson(*budget.witness);
  if (!budget.reason.empty()) json["reason"] = budget.reason;
  return json;
}

void addSignature(Json& json, const EntryReport& entry) {
  const core::Definition& definition = *entry.definition;
  json["name"] = definition.name;
  json["type"] = definition.type;
  json["parameters"] = Json::array();
  json["requires"] = Json::array();
  if (!definition.entry) return;
  for (const core::Parameter& parameter : definition.entry->parameters) {
    if (parameter.kind != core::Parameter::Kind::Real) json["parameters"].push_back(parameter.name);
  }
  json["requires"] = entry.requirements();
}

Json toJson(const EntryReport& entry) {
  Json json;
  json["file"] = entry.file;
  addSignature(json, entry);
  if (entry.run) {
    json["run"] = inputsOf(*entry.run);
  } else if (!entry.fixed.empty()) {
    json["fixed"] = toJson(entry.fixed);
  }
  json["metrics"] = toJson(entry.metrics);
  json["gate_counts"] = toJson(entry.gateCounts);
  if (entry.safety) {
    json["safety"] = nameOf(*entry.safety);
    json["budgets"] = Json::array();
  }
  for (const BudgetResult& budget : entry.budgets) json["budgets"].push_back(toJson(budget));
  if (entry.validation) {
    json["validation"]["runs"] = entry.validation->runs;
    json["validation"]["violations"] = entry.validation->violations;
  }
  return json;
}

void addPlace(Json& json, const Span& span, const std::string& fileWithoutSpan = {}) {
  const bool isInFile = span.file != nullptr;
  const std::string& file = isInFile ? span.file->name() : fileWithoutSpan;
  json["file"] = file.empty() ? Json() : Json(file);
  json["line"] = isInFile ? Json(span.start().line) : Json();
  json["column"] = isInFile ? Json(span.start().column) : Json();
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
  json["diagnostics"] = Json::array();
  for (const Finding& finding : report.findings) json["diagnostics"].push_back(toJson(finding, report));
  // A path may hold any bytes, and JSON may not.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace pqm
