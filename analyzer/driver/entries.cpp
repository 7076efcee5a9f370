#include "analyzer/driver/entries.hpp"

#include <algorithm>

#include "analyzer/analysis/analysis.hpp"
#include "analyzer/driver/attempt.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

using Definitions = std::vector<const core::Definition*>;

template <typename Item>
void addOnce(std::vector<Item>& items, const Item& item) {
  if (std::find(items.begin(), items.end(), item) == items.end()) items.push_back(item);
}

/// A program's own metric or gate keeps the name `circuit`.
bool meansWholeCircuit(const std::string& name, const Program& program) {
  if (name != "circuit") return false;
  try {
    program.quantityNamed(name);
    return false;
  } catch (const DiagnosticError&) {
    return true;
  }
}

Diagnostic whyNoEntry(const core::Definition& definition) {
  return {.code = Code::Unsupported,
          .span = definition.span,
          .message = ticked(definition.name) + " cannot be an entry: " + definition.whyNoEntry};
}

Definitions namedEntries(const Program& program, const std::vector<std::string>& names) {
  Definitions entries;
  for (const std::string& name : names) {
    const core::Definition* definition = program.find(name);
    if (definition == nullptr) {
      std::vector<std::string> known;
      for (const core::Definition* own : program.definitions()) known.push_back(own->name);
      fail(Code::Usage, {},
           "there is no definition " + ticked(name) + "; the file defines " +
               (known.empty() ? "none" : listNames(known)),
           suggestion(name, known));
    }
    addOnce(entries, definition);
  }
  return entries;
}

Definitions defaultEntries(const Program& program, const std::vector<core::Budget>& budgets) {
  const Definitions& own = program.definitions();
  Definitions entries;
  std::copy_if(own.begin(), own.end(), std::back_inserter(entries),
               [](const core::Definition* definition) { return definition->name == "main"; });
  for (const core::Budget& budget : budgets) addOnce(entries, budget.entry);
  if (!entries.empty()) return entries;

  std::copy_if(own.begin(), own.end(), std::back_inserter(entries),
               [](const core::Definition* definition) { return definition->entry.has_value(); });
  if (!entries.empty()) return entries;
  if (own.empty()) fail(Code::Usage, {}, "there is nothing to analyse: the file has no definition");
  constexpr std::size_t kMostReasonsShown = 3;
  Diagnostic problem{.code = Code::Usage,
                     .message = "there is nothing to analyse: no definition has inputs that can be made up",
                     .help = "add a `main` that calls them"};
  for (const core::Definition* definition : std::span(own).first(std::min(own.size(), kMostReasonsShown))) {
    problem.notes.push_back({definition->span, definition->whyNoEntry});
  }
  throw DiagnosticError(std::move(problem));
}

std::vector<core::Budget> signatureBudgets(Input& input, const Definitions& definitions, Metric metric,
                                           Report& report) {
  if (input.language != Language::Pq) fail(Code::Usage, {}, "`-g` is for `.pq` files", "use `--budget`");
  std::vector<core::Budget> budgets;
  for (const core::Definition* definition : definitions) {
    if (!definition->entry) {
      Diagnostic warning = whyNoEntry(*definition);
      warning.severity = Severity::Warning;
      warning.help = "`-g` does not check its signature";
      addProblem(report, std::move(warning));
    } else if (std::optional<core::Budget> budget = input.program.signatureBudget(*definition, metric)) {
      budgets.push_back(std::move(*budget));
    }
  }
  if (budgets.empty()) fail(Code::Usage, {}, "`-g` finds no annotated signature to check");
  return budgets;
}

void ensurePlans(const Definitions& definitions) {
  for (const core::Definition* definition : definitions) {
    if (!definition->entry) throw DiagnosticError(whyNoEntry(*definition));
  }
}

}  // namespace

std::vector<ChosenEntry> chooseEntries(Input& input, const std::vector<std::string>& named,
                                       std::optional<Metric> signatureMetric,
                                       const std::vector<std::string>& stored, Report& report) {
  const Program& program = input.program;
  Definitions definitions = namedEntries(program, named);
  ensurePlans(definitions);
  std::vector<core::Budget> budgets = program.budgets();
  if (signatureMetric) {
    const std::vector<core::Budget> claimed = signatureBudgets(
        input, definitions.empty() ? program.definitions() : definitions, *signatureMetric, report);
    budgets.insert(budgets.end(), claimed.begin(), claimed.end());
  }
  if (definitions.empty()) {
    definitions = defaultEntries(program, budgets);
    ensurePlans(definitions);
    for (const std::string& name : stored) {
      const core::Definition* definition = program.find(name);
      if (definition != nullptr && definition->entry) addOnce(definitions, definition);
    }
  }
  std::vector<ChosenEntry> entries;
  for (const core::Definition* definition : definitions) {
    ChosenEntry& entry = entries.emplace_back(ChosenEntry{&input, definition});
    std::copy_if(budgets.begin(), budgets.end(), std::back_inserter(entry.budgets),
                 [&](const core::Budget& budget) { return budget.entry == definition; });
  }
  return entries;
}

void checkParameterNames(std::span<const ChosenEntry> entries, const Request& request) {
  if (request.parameters.empty()) return;
  std::vector<std::string> known;
  for (const ChosenEntry& entry : entries) {
    for (const core::Parameter& parameter : entry.plan().parameters) addOnce(known, parameter.name);
  }
  for (const ParameterText& flag : request.parameters) {
    if (std::find(known.begin(), known.end(), flag.name) != known.end()) continue;
    const std::string owners =
        entries.size() == 1 ? ticked(entries.front().definition->name) + " has " : "the entries have ";
    fail(Code::Usage, {},
         "there is no parameter " + ticked(flag.name) + "; " + owners +
             (known.empty() ? "none" : listNames(known)),
         suggestion(flag.name, known));
  }
}

std::vector<ParameterValue> fixedParameters(const ChosenEntry& entry, const Request& request) {
  std::vector<ParameterValue> fixed;
  for (const core::Parameter& parameter : entry.plan().parameters) {
    for (const ParameterText& flag : request.parameters) {
      if (flag.name == parameter.name) fixed.push_back({flag.name, parseArgument(flag, parameter.kind)});
    }
  }
  return fixed;
}

std::vector<core::Quantity> chosenQuantities(const ChosenEntry& entry, const Request& request) {
  std::vector<core::Quantity> quantities;
  const Program& program = entry.input->program;
  for (const std::string& name : request.metrics) {
    if (!meansWholeCircuit(name, program)) {
      addOnce(quantities, program.quantityNamed(name));
      continue;
    }
    for (const core::Quantity& metric : metricsOf(program, {})) {
      if (metric != core::Quantity(Metric::Steps)) addOnce(quantities, metric);
    }
  }
  return quantities;
}

bool choosesEveryGate(const ChosenEntry& entry, const Request& request) {
  return std::ranges::any_of(request.metrics, [&](const std::string& name) {
    return meansWholeCircuit(name, entry.input->program);
  });
}

std::string listNames(const std::vector<std::string>& names) {
  constexpr std::size_t kMostListed = 40;
  std::string list;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i == kMostListed) return list + " and " + std::to_string(names.size() - i) + " more";
    if (i > 0) list += i + 1 == names.size() ? " and " : ", ";
    list += ticked(names[i]);
  }
  return list;
}

}  // namespace pqm
