#pragma once

// What the tests of explanations share: an entry to ask, and the answers as lines of text.

#include <stdexcept>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "analyzer/analysis/region.hpp"
#include "analyzer/explain/explainer.hpp"
#include "analyzer/wording/explanation_wording.hpp"
#include "semantics/load/program.hpp"

namespace pqm::explain {

using Lines = std::vector<std::string>;

/// An entry, ready to be explained.
struct Subject {
  Subject(Program loaded, const std::string& entry, std::vector<ParameterValue> fixed = {})
      : program(checked(std::move(loaded))),
        model(*program.find(entry), {}, Model::Constants::Reals, Model::Queries::OfNaturals,
              {kAllMetrics.begin(), kAllMetrics.end()}),
        region(Region::of(model, {.entry = &model.entry(), .fixed = std::move(fixed)})) {}
  explicit Subject(const std::string& source, std::vector<ParameterValue> fixed = {},
                   Language language = Language::Pqm)
      : Subject(Program::fromText("t", source, language), "main", std::move(fixed)) {}

  static Program checked(Program program) {
    if (program.hasErrors()) throw std::invalid_argument(program.diagnostics().front().message);
    return program;
  }

  Explanation of(const std::string& name) {
    return explainer.explain(std::vector{program.quantityNamed(name)});
  }
  Explanation of(const std::string& name, const Witness& witness) {
    return explainer.explain(program.quantityNamed(name), witness);
  }
  std::string summary(const std::string& name) { return summaryOf(of(name), program.quantityNamed(name)); }

  algebra::Workspace workspace;
  Program program;
  Model model;
  Region region;
  Explainer explainer{model, region};
};

inline Program fileAt(const std::string& path) {
  return Program::fromFile(PQM_SOURCE_DIR "/" + path, languageOf(path).value());
}

inline std::vector<ParameterValue> sized(const mpz_class& n) { return {{"n", n}}; }

inline std::string textOf(const Amount& amount) {
  const std::string value = amount.value ? amount.value->get_str() : "?";
  if (amount.bound.kind == Bound::Kind::None) return value;
  return value + (amount.bound.kind == Bound::Kind::Exact ? " = " : " <= ") + amount.bound.formula;
}

/// "main:3 own | total", with a `>` for each level of loop.
inline Lines partsOf(const Explanation& explanation) {
  Lines lines;
  for (const Part& part : explanation.breakdowns.at(0).parts) {
    lines.push_back(std::string(part.site.nesting, '>') + part.site.definition + ":" +
                    std::to_string(part.site.span.start().line) + " " + textOf(part.own) + " | " +
                    textOf(part.total));
  }
  return lines;
}

inline Lines registersOf(const Explanation& explanation) {
  Lines lines;
  for (const Register& held : explanation.peaks.at(0).registers) lines.push_back(describe(held));
  return lines;
}

}  // namespace pqm::explain
