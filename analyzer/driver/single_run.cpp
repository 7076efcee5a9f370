#include "analyzer/driver/single_run.hpp"

#include <algorithm>
#include <array>

#include "analyzer/analysis/analysis.hpp"
#include "semantics/core/reachable.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

/// Whether a parameter is one of the costs `c_qubits`, `c_gates`, ... of an unknown circuit `c`.
bool isCostOfUnknownCircuit(const std::string& name, const core::EntryPlan& plan) {
  const auto suffixOf = [](Metric metric) { return "_" + std::string(nameOf(metric)); };
  const auto isUnknownCircuit = [&](const std::string& circuit) {
    return std::all_of(kStandardMetrics.begin(), kStandardMetrics.end(), [&](Metric metric) {
      return metric == Metric::Steps || std::any_of(plan.parameters.begin(), plan.parameters.end(),
                                                    [&](const core::Parameter& parameter) {
                                                      return parameter.name == circuit + suffixOf(metric);
                                                    });
    });
  };
  return std::any_of(kStandardMetrics.begin(), kStandardMetrics.end(), [&](Metric metric) {
    const std::string suffix = suffixOf(metric);
    return name.ends_with(suffix) && isUnknownCircuit(name.substr(0, name.size() - suffix.size()));
  });
}

bool isGiven(const core::Parameter& parameter, const Request& request) {
  return std::any_of(request.parameters.begin(), request.parameters.end(),
                     [&](const ParameterText& flag) { return flag.name == parameter.name; });
}

std::vector<const core::Parameter*> missingParameters(const ChosenEntry& entry, const Request& request,
                                                      Reals reals) {
  std::vector<const core::Parameter*> missing;
  if (core::roundsReals(entry.plan())) reals = Reals::Required;

  for (const core::Parameter& parameter : entry.plan().parameters) {
    if (!isGiven(parameter, request) &&
        (reals == Reals::Required || parameter.kind != core::DatumKind::Real) &&
        !isCostOfUnknownCircuit(parameter.name, entry.plan())) {
      missing.push_back(&parameter);
    }
  }
  return missing;
}

void ensureParametersGiven(const ChosenEntry& entry, const Request& request, Reals reals) {
  // By `DatumKind`.
  constexpr std::array kSamples{"=4", "=true", "=0.5"};
  std::vector<std::string> names;
  std::string flags;
  for (const core::Parameter* parameter : missingParameters(entry, request, reals)) {
    names.push_back(parameter->name);
    flags += (flags.empty() ? "--param " : " --param ") + parameter->name +
             kSamples[static_cast<std::size_t>(parameter->kind)];
  }
  if (names.empty()) return;
  fail(Code::Usage, {},
       "a run of " + ticked(entry.definition->name) + " needs a value for " + listNames(names),
       "add, for instance, `" + flags + "`");
}

RunInputs inputsFor(const core::EntryPlan& plan, const std::vector<ParameterValue>& fixed, RunInputs inputs) {
  auto next = fixed.begin();
  for (const core::Parameter& parameter : plan.parameters) {
    if (next != fixed.end() && next->name == parameter.name) {
      inputs.parameters.push_back((next++)->value);
    } else if (parameter.kind == core::DatumKind::Real) {
      inputs.parameters.emplace_back(0.0);
    } else {
      inputs.unstatedCosts.push_back(static_cast<core::Slot>(inputs.parameters.size()));
      inputs.parameters.emplace_back(mpz_class());
    }
  }
  return inputs;
}

void addCosts(EntryReport& entry, const Measurements& costs, const Program& program,
              const std::vector<core::Quantity>& chosen, bool wantsEveryGate) {
  for (const core::Quantity& metric : metricsOf(program, chosen))
    entry.metrics.push_back({.quantity = metric, .value = costs.of(metric)});
  for (const auto& [gate, count] : costs.gates) {
    if (chosen.empty() || wantsEveryGate ||
        std::find(chosen.begin(), chosen.end(), core::Quantity(gate)) != chosen.end())
      entry.gateCounts.push_back({.quantity = gate, .value = count});
  }
  sortByName(entry.gateCounts);
  entry.reusesQubits = costs.reusesQubits;
}

Status statusOf(RunResult::Ending ending, const Diagnostic& problem) {
  if (ending == RunResult::Ending::Faulted) return Status::Failed;
  return problem.code == Code::Limit ? Status::Undecided : Status::Error;
}

}  // namespace

std::vector<const ChosenEntry*> entriesToRun(std::span<const ChosenEntry> entries, const Request& request) {
  // Nobody asked for a default entry by name, so it may be passed over while another one can run.
  const auto canRun = [&](const ChosenEntry& entry) {
    return missingParameters(entry, request, Reals::Optional).empty();
  };
  const bool mayPassOver = request.entries.empty() && std::any_of(entries.begin(), entries.end(), canRun);
  std::vector<const ChosenEntry*> chosen;
  for (const ChosenEntry& entry : entries) {
    if (!mayPassOver || entry.definition->name == "main" || canRun(entry)) chosen.push_back(&entry);
  }
  return chosen;
}

SingleRun::SingleRun(const ChosenEntry& entry, const Request& request, const RunInputs& inputs, Reals reals)
    : entry_(entry),
      fixed_(fixedParameters(entry, request)),
      quantities_(chosenQuantities(entry, request)),
      wantsEveryGate_(choosesEveryGate(entry, request)) {
  ensureParametersGiven(entry, request, reals);
  inputs_ = inputsFor(entry.plan(), fixed_, inputs);
  inputs_.extraDepths = extraDepthsAmong(metricsOf(entry.input->program, quantities_));
}

void SingleRun::addTo(Report& report, RunResult result) const {
  const Program& program = entry_.input->program;
  Witness witness{.parameters = fixed_, .replayed = true};
  // What a stopped run drew may be as long as its fuel, and replays nothing.
  const bool stopped = result.ending == RunResult::Ending::Stopped;
  if (!stopped) {
    witness.outcomes = std::move(result.outcomes);
    witness.data = std::move(result.data);
  }
  EntryReport& entry = report.entries.emplace_back(EntryReport{.file = program.name(),
                                                               .definition = entry_.definition,
                                                               .fixed = fixed_,
                                                               .run = witness,
                                                               .origin = entry_.input->origin});
  if (!result.problem) return addCosts(entry, result.costs, program, quantities_, wantsEveryGate_);

  Diagnostic& problem = *result.problem;
  if (result.ending == RunResult::Ending::OutsideDomain) {
    problem.message = "the entry does not take these parameters: " + problem.message;
  }
  report.escalate(statusOf(result.ending, problem));
  report.findings.push_back({.diagnostic = std::move(problem),
                             .witness = stopped ? std::nullopt : std::optional(std::move(witness)),
                             .entry = report.entries.size() - 1});
}

}  // namespace pqm
