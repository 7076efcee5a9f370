#include "analyzer/driver/attempt.hpp"
#include "analyzer/driver/entry_analysis.hpp"
#include "analyzer/driver/jobs.hpp"
#include "analyzer/driver/tasks.hpp"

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
AnalysisRequest resolved(const ChosenEntry& entry, const Request& request, const AnalysisJob& job,
                         Assumptions& assumptions) {
  AnalysisRequest own{
      .entry = entry.definition, .assumptions = assumptions.compileFor(entry), .budgets = entry.budgets};
  own.fixed = fixedParameters(entry, request);
  own.quantities = chosenQuantities(entry, request);
  own.wantsEveryGate = choosesEveryGate(entry, request);
  for (const std::string& text : job.budgets)
    own.budgets.push_back(entry.input->program.compileBudget(*entry.definition, text));
  return own;
}

}  // namespace

void analyzeEntries(std::span<const ChosenEntry> entries, const Request& request, const AnalysisJob& job,
                    const BaselineGate* gate, Report& report) {
  const baseline::Pairs pairs = gate != nullptr ? gate->pair(entries) : baseline::Pairs();
  Assumptions assumptions(job.assumptions);
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Input& input = *entries[i].input;
    const baseline::Counterpart* counterpart = gate != nullptr ? &pairs.counterparts[i] : nullptr;
    attempt(report, input.program.name(), [&] {
      const auto analyze = [&input, &job, counterpart,
                            own = resolved(entries[i], request, job, assumptions)](Report& part) {
        part = analyzeEntry(input.program, own, job.extras, counterpart);
        part.entries.front().origin = input.origin;
      };
      tasks.push_back({input.program.name(), analyze});
    });
  }
  // Otherwise an assumption may belong to a file that could not be loaded.
  if (report.status == Status::Ok) assumptions.ensureAllAreUsed();

  performAll(tasks, request.threads, *request.showProgress(Stage::Analysing, tasks.size()), report);
  if (gate != nullptr) gate->conclude(pairs, report);
}

}  // namespace pqm
