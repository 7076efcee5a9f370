#include "analyzer/analysis/analysis.hpp"
#include "analyzer/cli/attempt.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/proof_files.hpp"

namespace pqm {
namespace {

/// Gives an assumption to each entry that has the parameters it names. That must be one at least.
void addAssumption(const std::string& text, std::span<const ChosenEntry> entries,
                   std::vector<AnalysisRequest>& requests) {
  std::vector<Diagnostic> unknownNames;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    try {
      requests[i].assumptions.push_back(
          entries[i].input->program.compileAssumption(*entries[i].definition, text));
    } catch (const DiagnosticError& error) {
      if (error.diagnostic().code != Code::Name) throw;
      unknownNames.push_back(error.diagnostic());
    }
  }
  if (!entries.empty() && unknownNames.size() == entries.size()) throw DiagnosticError(unknownNames.front());
}

void analyze(const ChosenEntry& entry, AnalysisRequest& request, const Options& options, Report& report) {
  Program& program = entry.input->program;
  request.entry = entry.definition;
  request.fixed = fixedParameters(entry, options);
  request.quantities = chosenQuantities(entry, options);
  request.budgets = entry.budgets;
  request.keepsProofs = options.proofFolder.has_value();
  for (const std::string& text : options.budgets)
    request.budgets.push_back(program.compileBudget(*entry.definition, text));

  const std::size_t position = report.entries.size();
  const std::size_t firstFinding = report.findings.size();
  analyzeEntry(program, request, report);
  if (report.entries.size() == position) return;
  report.entries[position].fileArguments = entry.input->arguments;
  for (Finding& finding : std::span(report.findings).subspan(firstFinding)) finding.entry = position;
}

}  // namespace

void analyzeCommand(std::span<const ChosenEntry> entries, const Options& options, Report& report) {
  std::vector<AnalysisRequest> requests(entries.size());
  for (const std::string& text : options.assumptions) addAssumption(text, entries, requests);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    attempt(report, entries[i].input->program.name(),
            [&] { analyze(entries[i], requests[i], options, report); });
  }
  if (options.proofFolder) writeProofs(report, *options.proofFolder);
}

}  // namespace pqm
