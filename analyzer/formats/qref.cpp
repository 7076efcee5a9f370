#include <algorithm>

#include "analyzer/formats/bartiq_formula.hpp"
#include "analyzer/formats/formats.hpp"
#include "analyzer/formats/json_text.hpp"
#include "analyzer/wording/explanation_wording.hpp"

namespace pqm {
namespace qref {
namespace {

using Json = OrderedJson;

/// How Bartiq may combine it over children.
std::string_view resourceTypeOf(const core::Quantity& quantity) {
  if (core::isDepth(quantity)) return "other";
  const auto* metric = std::get_if<Metric>(&quantity);
  if (metric == nullptr || isCounting(*metric) || *metric == Metric::Steps) return "additive";
  return *metric == Metric::Qubits ? "qubits" : "other";
}

/// An entry as a routine, with a child for each definition and loop that has a cost of its own.
class RoutineMaker {
 public:
  explicit RoutineMaker(const EntryReport& entry) : entry_(entry) {
    Names parameterNames;
    for (const std::string& name : entry.run ? std::vector<std::string>() : entry.parameters())
      inputs_.push_back(parameters_[name] = parameterNames.fresh(name));
  }

  Json make(const std::string& name) {
    Json routine = blank(name, "entry");
    routine["meta"] = {{"definition", entry_.definition->name},
                       {"file", entry_.file},
                       {"type", entry_.definition->type},
                       {"requires", entry_.requirements()}};
    if (entry_.mayHaveOtherGates) routine["meta"]["gate_counts_incomplete"] = true;
    for (const ParameterValue& parameter : entry_.fixed)
      routine["meta"]["fixed"][parameter.name] = spellingOf(parameter);
    for (const std::vector<Cost>* section : {&entry_.metrics, &entry_.gateCounts}) {
      for (const Cost& cost : *section) addCost(routine, cost);
    }
    if (entry_.explanation) addChildren(routine, *entry_.explanation);
    return routine;
  }

 private:
  Json blank(const std::string& name, std::string_view type) const {
    return {{"name", name}, {"type", type}, {"input_params", inputs_}, {"resources", Json::array()}};
  }

  const std::string& resourceNameOf(const core::Quantity& quantity) {
    std::string& name = resourceNames_[quantity];
    if (name.empty()) name = namesOfResources_.fresh(core::nameOf(quantity));
    return name;
  }

  std::optional<Json> valueOf(const Bound& bound) const {
    if (bound.kind == Bound::Kind::None) return std::nullopt;
    const std::optional<std::string> formula = inBartiqSyntax(bound.formula, parameters_);
    return formula ? std::optional<Json>(*formula) : std::nullopt;
  }

  void addResource(Json& routine, const core::Quantity& quantity, const Json& value) {
    routine["resources"].push_back(
        {{"name", resourceNameOf(quantity)}, {"type", resourceTypeOf(quantity)}, {"value", value}});
  }

  /// QREF cannot mark a value as a bound, so `meta` does. A cost with no formula is there alone.
  bool addBound(Json& routine, const core::Quantity& quantity, const Bound& bound) {
    Json& described = routine["meta"]["bounds"][resourceNameOf(quantity)];
    described = {{"kind", nameOf(bound.kind)},
                 {"bound", bound.kind == Bound::Kind::None ? Json() : Json(bound.formula)}};
    const std::optional<Json> value = valueOf(bound);
    if (value) addResource(routine, quantity, *value);
    return value.has_value();
  }

  void addCost(Json& routine, const Cost& cost) {
    if (!cost.bound) return addResource(routine, cost.quantity, jsonNumber(*cost.value));
    if (addBound(routine, cost.quantity, *cost.bound)) stated_.insert(cost.quantity);
  }

  /// Bartiq sums the children's values for a resource that their parent lacks, and a sum with a part missing
  /// would be too low.
  bool isComplete(const explain::Breakdown& breakdown) const {
    return stated_.contains(breakdown.quantity) &&
           std::all_of(breakdown.parts.begin(), breakdown.parts.end(),
                       [&](const explain::Part& part) { return valueOf(part.own.bound).has_value(); });
  }

  void addChildren(Json& routine, const explain::Explanation& explanation) {
    for (const explain::Breakdown& breakdown : explanation.breakdowns) {
      if (!isComplete(breakdown)) continue;
      for (const explain::Part& part : breakdown.parts) {
        if (part.own.bound.formula != "0") addBound(childFor(part.site), breakdown.quantity, part.own.bound);
      }
    }
    if (children_.empty()) return;
    for (const std::string& input : inputs_) {
      Json& link = routine["linked_params"].emplace_back(Json{{"source", input}});
      for (const Json& child : children_)
        link["targets"].push_back(child["name"].get<std::string>() + "." + input);
    }
    routine["children"] = children_;
  }

  Json& childFor(const explain::Site& site) {
    const auto isIt = [&](const explain::Site& other) {
      return other.kind == site.kind && other.span == site.span && other.definition == site.definition;
    };
    const auto position =
        static_cast<std::size_t>(std::find_if(sites_.begin(), sites_.end(), isIt) - sites_.begin());
    if (position < sites_.size()) return children_[position];
    const std::string kind(nameOf(site.kind));
    const bool isWhole = site.kind == explain::Site::Kind::Definition;
    const std::string line = std::to_string(site.span.start().line);
    sites_.push_back(site);
    Json& child = children_.emplace_back(blank(
        namesOfChildren_.fresh(isWhole ? site.definition : site.definition + "_" + kind + "_" + line), kind));
    child["meta"] = {{"definition", site.definition}};
    if (site.span.file != nullptr)
      child["meta"].update({{"file", site.span.file->name()}, {"line", site.span.start().line}});
    return child;
  }

  const EntryReport& entry_;
  Renaming parameters_;
  std::vector<std::string> inputs_;
  Names namesOfResources_;
  std::map<core::Quantity, std::string> resourceNames_;
  /// The costs that the routine has as resources.
  std::set<core::Quantity> stated_;
  Names namesOfChildren_;
  std::vector<explain::Site> sites_;
  std::vector<Json> children_;
};

/// A document has one program, so several entries are the children of a routine that only holds them.
Json programOf(const Report& report) {
  Names names;
  Json routines = Json::array();
  for (const EntryReport& entry : report.entries)
    routines.push_back(RoutineMaker(entry).make(names.fresh(entry.definition->name)));
  if (routines.size() == 1) return routines.front();
  return {{"name", "entries"}, {"type", "collection"}, {"children", routines}};
}

}  // namespace
}  // namespace qref

std::string renderQref(const Report& report) {
  qref::Json program = qref::programOf(report);
  program["meta"]["tool"] = std::string(kToolName) + " " + std::string(toolVersion());
  program["meta"]["status"] = nameOf(report.status);
  return jsonText({{"version", "v1"}, {"program", program}});
}

}  // namespace pqm
