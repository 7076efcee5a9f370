
#include "analyzer/analysis/analysis.hpp"
#include "analyzer/baseline/comparison.hpp"
#include "analyzer/cli/attempt.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/proof_files.hpp"
#include "analyzer/cli/tasks.hpp"

namespace pqm {
namespace {

/// Gives each `--assume` to the entries that have the parameters it names. That must be one at least.
class Assumptions {
 public:
  explicit Assumptions(const std::vector<std::string>& texts) : texts_(texts), uses_(texts.size()) {}

  std::vector<core::Query> compileFor(const ChosenEntry& entry) {
    std::vector<core::Query> queries;
    for (std::size_t i = 0; i < texts_.size(); ++i) {
      try {
        queries.push_back(entry.input->program.compileAssumption(*entry.definition, texts_[i]));
        uses_[i].isUsed = true;
      } catch (const DiagnosticError& error) {
        if (error.diagnostic().code != Code::Name) throw;
        if (!uses_[i].unknownName) uses_[i].unknownName = error.diagnostic();
      }
    }
    return queries;
  }

  void ensureAllAreUsed() const {
    for (const Use& use : uses_) {
      if (!use.isUsed && use.unknownName) throw DiagnosticError(*use.unknownName);
    }
  }

 private:
  struct Use {
    bool isUsed = false;
    std::optional<Diagnostic> unknownName;
  };

  const std::vector<std::string>& texts_;
  std::vector<Use> uses_;
};

/// It adds to the entry's program, so it cannot be done beside another entry's analysis.
AnalysisRequest requestFor(const ChosenEntry& entry, const Options& options, Assumptions& assumptions) {
  const bool hasBreakdown =
      options.format == Format::Markdown || options.format == Format::Html || options.format == Format::Qref;
  AnalysisRequest request{.entry = entry.definition,
                          .budgets = entry.budgets,
                          .keepsProofs = options.proofFolder.has_value(),
                          .explains = options.explains || hasBreakdown,
                          .illustrates = options.format == Format::Html};
  request.assumptions = assumptions.compileFor(entry);
  request.fixed = fixedParameters(entry, options);
  request.quantities = chosenQuantities(entry, options);
  for (const std::string& text : options.budgets)
    request.budgets.push_back(entry.input->program.compileBudget(*entry.definition, text));
  return request;
}

void analyze(const ChosenEntry& entry, AnalysisRequest request, const baseline::Counterpart* counterpart,
             Report& report) {
  if (counterpart != nullptr) request.baseline = counterpart->stored;
  analyzeEntry(entry.input->program, request, report);
  EntryReport& analysed = report.entries.front();
  analysed.fileArguments = entry.input->arguments;
  if (counterpart != nullptr && counterpart->stored == nullptr) {
    analysed.comparison = std::make_shared<baseline::Comparison>(baseline::Comparison{
        .change = counterpart->isAmbiguous ? baseline::Change::Ambiguous : baseline::Change::Added});
  }
  if (analysed.comparison) baseline::addFindings(report);
  for (Finding& finding : report.findings) finding.entry = 0;
}

}  // namespace

void analyzeCommand(std::span<const ChosenEntry> entries, const Options& options, const BaselineGate* gate,
                    const Console& console, Report& report) {
  const baseline::Pairs pairs = gate != nullptr ? gate->pair(entries) : baseline::Pairs();
  Assumptions assumptions(options.assumptions);
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const ChosenEntry& entry = entries[i];
    const baseline::Counterpart* counterpart = gate != nullptr ? &pairs.counterparts[i] : nullptr;
    attempt(report, entry.input->program.name(), [&] {
      tasks.push_back({entry.input->program.name(),
                       [&entry, counterpart, request = requestFor(entry, options, assumptions)](
                           Report& part) { analyze(entry, request, counterpart, part); }});
    });
  }
  // Otherwise an assumption may belong to a file that could not be loaded.
  if (report.status == Status::Ok) assumptions.ensureAllAreUsed();

  Progress progress(console, "analysing", tasks.size());
  performAll(tasks, options.jobs, progress, report);
  if (gate != nullptr) gate->conclude(pairs, report);
  if (options.proofFolder) writeProofs(report, *options.proofFolder);
}

}  // namespace pqm
