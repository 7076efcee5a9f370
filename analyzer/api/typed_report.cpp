#include "analyzer/api/typed_report.hpp"

#include <utility>

#include <nlohmann/json.hpp>

namespace pqm::api {
namespace {

using Json = nlohmann::json;

/// The default where the field is absent or null.
template <typename Value>
Value fieldOf(const Json& object, const char* name) {
  const auto field = object.find(name);
  return field == object.end() || field->is_null() ? Value() : field->template get<Value>();
}

template <typename Read>
auto readOptional(const Json& object, const char* name, Read read) -> std::optional<decltype(read(object))> {
  if (!object.contains(name)) return std::nullopt;
  return read(object[name]);
}

template <typename Read>
auto readList(const Json& object, const char* name, Read read) {
  std::vector<decltype(read(object))> items;
  if (!object.contains(name)) return items;
  for (const Json& item : object[name]) items.push_back(read(item));
  return items;
}

/// A large number is a string already.
std::string spellingOf(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

Natural readNatural(const Json& json) { return {spellingOf(json)}; }

Verdict readVerdict(const Json& json) {
  if (json == "proved") return Verdict::Proved;
  return json == "refuted" ? Verdict::Refuted : Verdict::Unknown;
}

Bound::Kind readKind(const Json& json) {
  if (json == "exact") return Bound::Kind::Exact;
  return json == "upper" ? Bound::Kind::Upper : Bound::Kind::None;
}

Witness readWitness(const Json& json) {
  Inputs inputs{.data = readList(json, "data", readNatural)};
  for (const auto& item : json.at("parameters").items())
    inputs.parameters[item.key()] = spellingOf(item.value());
  for (const char outcome : fieldOf<std::string>(json, "outcomes")) inputs.outcomes.push_back(outcome == '1');
  return {.inputs = std::move(inputs),
          .value = readOptional(json, "value", readNatural),
          .limit = readOptional(json, "limit", readNatural),
          .replayed = fieldOf<bool>(json, "replayed")};
}

std::map<std::string, Cost> readCosts(const Json& json) {
  std::map<std::string, Cost> costs;
  for (const auto& item : json.items()) {
    const Json& cell = item.value();
    Cost& cost = costs[item.key()];
    cost.value = readOptional(cell, "value", readNatural);
    if (!cell.contains("kind")) continue;
    cost.bound = {.kind = readKind(cell["kind"]),
                  .formula = fieldOf<std::string>(cell, "bound"),
                  .reason = fieldOf<std::string>(cell, "reason"),
                  .certified = fieldOf<bool>(cell, "certified")};
  }
  return costs;
}

Budget readBudget(const Json& json) {
  return {.text = fieldOf<std::string>(json, "budget"),
          .condition = fieldOf<std::string>(json, "when"),
          .verdict = readVerdict(json.at("verdict")),
          .witness = readOptional(json, "witness", readWitness),
          .reason = fieldOf<std::string>(json, "reason")};
}

Entry readEntry(const Json& json) {
  return {.file = fieldOf<std::string>(json, "file"),
          .name = fieldOf<std::string>(json, "name"),
          .type = fieldOf<std::string>(json, "type"),
          .parameters = readList(json, "parameters", spellingOf),
          .requirements = readList(json, "requires", spellingOf),
          .metrics = readCosts(json.at("metrics")),
          .gateCounts = readCosts(json.at("gate_counts")),
          .safety = readOptional(json, "safety", readVerdict),
          .budgets = readList(json, "budgets", readBudget),
          .gateCountsIncomplete = json.contains("gate_counts_incomplete")};
}

Diagnostic readDiagnostic(const Json& json) {
  return {.severity = json.at("severity") == "error" ? Severity::Error : Severity::Warning,
          .code = fieldOf<std::string>(json, "code"),
          .message = fieldOf<std::string>(json, "message"),
          .help = fieldOf<std::string>(json, "help"),
          .file = fieldOf<std::string>(json, "file"),
          .line = fieldOf<std::size_t>(json, "line"),
          .column = fieldOf<std::size_t>(json, "column"),
          .entry = fieldOf<std::string>(json, "entry"),
          .witness = readOptional(json, "witness", readWitness)};
}

}  // namespace

Report typedReport(Status status, std::string json) {
  const Json document = Json::parse(json);
  return {.status = status,
          .entries = readList(document, "entries", readEntry),
          .diagnostics = readList(document, "diagnostics", readDiagnostic),
          .json = std::move(json)};
}

}  // namespace pqm::api
