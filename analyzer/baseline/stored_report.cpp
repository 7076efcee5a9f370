#include "analyzer/baseline/stored_report.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "semantics/source/decode.hpp"
#include "semantics/source/text.hpp"

namespace pqm::baseline {
namespace {

using nlohmann::json;

constexpr std::size_t kDeepestJson = 64;
/// The first release did not mark a report as cut down, but every full one has this many metrics.
constexpr std::size_t kMetricsOfAFullReport = 11;
constexpr const char* kHowToStore = "store one with `pqm-analyze FILE... --json -o baseline.json`";

[[noreturn]] void refuse(Code code, std::string_view name, const std::string& cause,
                         const char* help = kHowToStore) {
  fail(code, {}, "the baseline " + ticked(name) + " " + cause, help);
}

/// Before it is parsed, since each level costs far more memory than its one byte.
bool isTooDeep(std::string_view text) {
  std::size_t depth = 0;
  bool inString = false;
  for (std::size_t at = 0; at < text.size() && depth <= kDeepestJson; ++at) {
    const char byte = text[at];
    if (byte == '"') inString = !inString;
    if (inString && byte == '\\') ++at;
    if (!inString && (byte == '[' || byte == '{')) ++depth;
    if (!inString && (byte == ']' || byte == '}') && depth > 0) --depth;
  }
  return depth > kDeepestJson;
}

json parseJson(std::string_view name, std::string_view bytes) {
  const SourceFile file(std::string(name), decode(name, bytes));
  const std::string& text = file.text();
  if (text.find_first_not_of(" \t\n") == std::string::npos) refuse(Code::Usage, name, "is empty");
  if (isTooDeep(text)) refuse(Code::Limit, name, fmt::format("is nested over {} levels deep", kDeepestJson));
  try {
    return json::parse(text);
  } catch (const json::parse_error& error) {
    if (error.byte > text.size()) refuse(Code::Syntax, name, "is not JSON: it ends too soon");
    const Position at = file.positionOf(static_cast<std::uint32_t>(std::max<std::size_t>(error.byte, 1) - 1));
    refuse(Code::Syntax, name, fmt::format("is not JSON, at line {}, column {}", at.line, at.column));
  } catch (const json::out_of_range&) {
    refuse(Code::Syntax, name, "has a number that is out of range");
  }
}

/// A part of the document, which knows its path for the message if it is not what it should be.
class Field {
 public:
  Field(std::string_view document, const json& value, std::string path = {})
      : document_(document), value_(value), path_(std::move(path)) {}

  const json& value() const { return value_; }
  bool has(const char* key) const { return value_.contains(key); }

  Field operator[](const char* key) const {
    expect(value_.is_object(), "an object");
    if (!has(key)) Field(document_, value_, pathTo(key)).reject("is missing");
    return {document_, value_.at(key), pathTo(key)};
  }

  const std::string& text() const {
    expect(value_.is_string(), "a string");
    return value_.get_ref<const std::string&>();
  }

  template <typename Visit>
  void forEachElement(Visit visit) const {
    expect(value_.is_array(), "an array");
    for (std::size_t i = 0; i < value_.size(); ++i)
      visit(Field(document_, value_[i], fmt::format("{}[{}]", path_, i)));
  }

  template <typename Visit>
  void forEachMember(Visit visit) const {
    expect(value_.is_object(), "an object");
    for (const auto& member : value_.items())
      visit(member.key(), Field(document_, member.value(), pathTo(member.key())));
  }

  std::vector<std::string> texts() const {
    std::vector<std::string> all;
    forEachElement([&](const Field& element) { all.push_back(element.text()); });
    return all;
  }

  void expect(bool holds, const std::string& what) const {
    if (!holds) reject("is not " + what);
  }

 private:
  [[noreturn]] void reject(const std::string& cause) const {
    refuse(Code::Syntax, document_, "is damaged: " + ticked(path_) + " " + cause);
  }
  std::string pathTo(const std::string& key) const { return path_.empty() ? key : path_ + "." + key; }

  std::string_view document_;
  const json& value_;
  std::string path_;
};

Bound readBound(const Field& cost) {
  const Field kind = cost["kind"];
  if (kind.text() == nameOf(Bound::Kind::None)) return {};
  const bool isExact = kind.text() == nameOf(Bound::Kind::Exact);
  kind.expect(isExact || kind.text() == nameOf(Bound::Kind::Upper), "`exact`, `upper` or `none`");
  const Field formula = cost["bound"];
  formula.expect(!formula.text().empty(), "a formula");
  return {isExact ? Bound::Kind::Exact : Bound::Kind::Upper,
          formula.text(),
          {},
          cost.has("certified") && cost["certified"].value() == true};
}

StoredCosts readCosts(const Field& entry, const char* section) {
  const auto namesIn = [&](const char* list) -> std::optional<std::set<std::string>> {
    if (!entry.has(list)) return std::nullopt;
    const std::vector<std::string> names = entry[list][section].texts();
    return std::set(names.begin(), names.end());
  };
  StoredCosts costs{.selected = namesIn("selected"), .settledByRun = namesIn("settled_by_run")};
  entry[section].forEachMember(
      [&](const std::string& name, const Field& cost) { costs.bounds[name] = readBound(cost); });
  return costs;
}

ParameterValue readParameter(const std::string& name, const Field& field) {
  if (field.value().is_boolean()) return {name, field.value().get<bool>()};
  if (field.value().is_number_float()) return {name, field.value().get<double>()};
  const std::string digits = field.value().is_number_unsigned() ? field.value().dump() : field.text();
  field.expect(isNumeral(digits), "a natural number");
  return {name, mpz_class(digits, 10)};
}

bool holdsOnlyAtFixed(const StoredEntry& entry, const StoredCosts& costs, const std::string& name,
                      const Bound& bound) {
  return !entry.fixed.empty() &&
         (costs.settledByRun ? costs.settledByRun->contains(name) : isNumeral(bound.formula));
}

/// Whether the listed gates are numbers that come to less than `gates`.
bool fallsShortOfTotal(const StoredEntry& entry) {
  const auto total = entry.metrics.bounds.find(std::string(nameOf(Metric::Gates)));
  if (total == entry.metrics.bounds.end() || !isNumeral(total->second.formula)) return false;
  mpz_class listed;
  for (const auto& gate : entry.gates.bounds) {
    if (!isNumeral(gate.second.formula)) return false;
    listed += mpz_class(gate.second.formula, 10);
  }
  return listed < mpz_class(total->second.formula, 10);
}

/// Of an entry that does not say that its list is incomplete.
Unlisted meaningOfUnlisted(const StoredEntry& entry) {
  bool hasNone = false;
  bool hasInferred = false;
  for (const StoredCosts* costs : {&entry.metrics, &entry.gates}) {
    for (const auto& [name, bound] : costs->bounds) {
      const bool isNone = bound.kind == Bound::Kind::None;
      hasNone = hasNone || isNone;
      hasInferred = hasInferred || (!isNone && !holdsOnlyAtFixed(entry, *costs, name, bound));
    }
  }
  if (entry.metrics.bounds.empty() && entry.gates.bounds.empty()) return Unlisted::InDoubtWithManyControls;
  if (!hasInferred) return Unlisted::MayOccurWithManyControls;
  if (hasNone || !entry.parameters.empty()) return Unlisted::IsZero;
  // Without parameters, the numbers of the only run look like inferred ones.
  if (entry.gates.selected) return Unlisted::InDoubtWithManyControls;
  return fallsShortOfTotal(entry) ? Unlisted::MayOccurWithManyControls : Unlisted::IsZero;
}

StoredEntry readEntry(const Field& field) {
  StoredEntry entry{.file = field["file"].text(),
                    .name = field["name"].text(),
                    .parameters = field["parameters"].texts(),
                    .requirements = field["requires"].texts()};
  if (field.has("type") && field["type"].value().is_string()) entry.type = field["type"].text();
  entry.metrics = readCosts(field, "metrics");
  entry.gates = readCosts(field, "gate_counts");
  if (!entry.gates.selected && entry.metrics.bounds.size() < kMetricsOfAFullReport)
    entry.gates.selected.emplace();
  if (field.has("fixed")) {
    const std::set<std::string> sizes(entry.parameters.begin(), entry.parameters.end());
    field["fixed"].forEachMember([&](const std::string& name, const Field& value) {
      if (sizes.contains(name)) entry.fixed.push_back(readParameter(name, value));
    });
  }
  entry.unlisted = field.has("gate_counts_incomplete") ? Unlisted::MayOccur : meaningOfUnlisted(entry);
  return entry;
}

void ensureUsable(std::string_view name, const Field& report) {
  if (!report.has("schema_version"))
    refuse(Code::Usage, name, "is not a JSON report of " + std::string(kToolName));
  const Field version = report["schema_version"];
  // JSON has one kind of number, and some tools write 1 as 1.0.
  const double number = version.value().is_number() ? version.value().get<double>() : 0;
  version.expect(number >= 1 && number == std::floor(number), "a positive whole number");
  if (number > static_cast<double>(kSchemaVersion)) {
    refuse(Code::Unsupported, name,
           fmt::format("has schema version {}, and this release reads up to {}", version.value().dump(),
                       kSchemaVersion),
           "upgrade pqm-analyze, or store the baseline again with this release");
  }
  const std::string status = report["status"].text();
  if (status == nameOf(Status::Error) || status == nameOf(Status::Internal)) {
    refuse(Code::Usage, name, "has the status " + ticked(status) + ", so its bounds may be missing or wrong",
           "mend the errors that it reports, and store it again");
  }
}

}  // namespace

bool isNumeral(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::optional<StoredBound> StoredEntry::boundOn(const core::Quantity& quantity) const {
  const bool isGate = std::holds_alternative<GateName>(quantity);
  const StoredCosts& costs = isGate ? gates : metrics;
  const std::string key = core::nameOf(quantity);
  const auto listed = costs.bounds.find(key);
  if (listed != costs.bounds.end())
    return StoredBound{listed->second, holdsOnlyAtFixed(*this, costs, key, listed->second)};
  if (!isGate || (costs.selected && !costs.selected->contains(key))) return std::nullopt;
  // The first release listed every form with up to two controls, and all those of `X` and `Z`.
  const bool hasManyControls = key.starts_with("CCC");
  const bool wasSettled = costs.settledByRun && costs.settledByRun->contains(key);
  if (!wasSettled &&
      (unlisted == Unlisted::MayOccur || (hasManyControls && unlisted == Unlisted::MayOccurWithManyControls)))
    return StoredBound{};
  const Bound zero{Bound::Kind::Exact, "0"};
  return StoredBound{zero, holdsOnlyAtFixed(*this, costs, key, zero),
                     hasManyControls && unlisted == Unlisted::InDoubtWithManyControls};
}

StoredReport parseReport(std::string_view name, std::string_view bytes) {
  const json document = parseJson(name, bytes);
  const Field root(name, document);
  ensureUsable(name, root);
  StoredReport report;
  root["entries"].forEachElement([&](const Field& entry) {
    if (entry.has("run")) refuse(Code::Usage, name, "is the report of one run, and has no bounds");
    report.entries.push_back(readEntry(entry));
  });
  if (report.entries.empty()) refuse(Code::Usage, name, "has no entries");
  return report;
}

}  // namespace pqm::baseline
