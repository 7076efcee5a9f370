#pragma once

// What the names in a request mean in its programs. A name that means nothing is an error.

#include <span>
#include <vector>

#include "analyzer/driver/inputs.hpp"
#include "analyzer/report/report.hpp"

namespace pqm {

/// An entry that a job works on.
struct ChosenEntry {
  Input* input;
  /// It has a plan.
  const core::Definition* definition;
  /// The budgets that its file states for it.
  std::vector<core::Budget> budgets;

  const core::EntryPlan& plan() const { return *definition->entry; }
};

/// Those that are `named`; else `main` and those with budgets; else all that have a plan. Never none.
/// With none named, those that a baseline has `stored` are entries too, so that none slips out of its gate.
std::vector<ChosenEntry> chooseEntries(Input& input, const std::vector<std::string>& named,
                                       std::optional<Metric> signatureMetric,
                                       const std::vector<std::string>& stored, Report& report);

/// Ensures that each `--param` belongs to one of the entries at least.
void checkParameterNames(std::span<const ChosenEntry> entries, const Request& request);

/// The values that `--param` gives to an entry's parameters, in their order.
std::vector<ParameterValue> fixedParameters(const ChosenEntry& entry, const Request& request);

/// What `--metrics` names, each once.
std::vector<core::Quantity> chosenQuantities(const ChosenEntry& entry, const Request& request);

/// Whether `--metrics` names `circuit`, which takes in every gate that turns out to occur.
bool choosesEveryGate(const ChosenEntry& entry, const Request& request);

/// "`a`, `b` and `c`", cut short if there are many.
std::string listNames(const std::vector<std::string>& names);

}  // namespace pqm
