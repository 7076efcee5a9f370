#include "analyzer/export/export.hpp"

#include <limits>

#include "analyzer/driver/attempt.hpp"
#include "analyzer/driver/jobs.hpp"
#include "analyzer/driver/single_run.hpp"

namespace pqm {
namespace {

/// A file holds one circuit: that of the only entry, or else of `main`.
const ChosenEntry& entryToExport(std::span<const ChosenEntry> entries, const Request& request) {
  const std::vector<const ChosenEntry*> candidates = entriesToRun(entries, request);
  std::vector<std::string> names;
  for (const ChosenEntry* entry : candidates) {
    if (candidates.size() == 1 || (request.entries.empty() && entry->definition->name == "main"))
      return *entry;
    names.push_back(entry->definition->name);
  }
  fail(Code::Usage, {}, "`export` takes one entry, and there are " + listNames(names),
       "choose one with `--entry`");
}

/// Counting never writes a box out, so it may finish where writing could not.
void ensureWritable(const Measurements& costs, std::uint64_t fuel) {
  const mpz_class gates = costs.of(Metric::Gates);
  if (gates <= fuel) return;
  constexpr std::size_t kMostBitsShown = 100;
  const std::size_t bits = mpz_sizeinbase(gates.get_mpz_t(), 2);
  fail(Code::Limit, {},
       "the circuit is too large to export: its " +
           (bits <= kMostBitsShown ? gates.get_str() : "2^" + std::to_string(bits - 1) + " or more") +
           " gates are more than the fuel of " + std::to_string(fuel),
       "export it at smaller `--param` values, or one part of it with `--entry`; `--fuel` allows more");
}

void exportOne(const ChosenEntry& entry, const Request& request, const ExportJob& job, Report& report) {
  const SingleRun run(entry, request, job.inputs, Reals::Required);
  RunInputs inputs = run.inputs();
  // No flag gives these a value, and 0 would be a wrong circuit.
  inputs.realInList = std::numeric_limits<double>::quiet_NaN();
  if (!job.reportsRun) inputs.extraDepths.clear();
  RunResult result = runEntry(entry.plan(), inputs);
  inputs.extraDepths.clear();
  if (result.problem) return run.addTo(report, std::move(result));
  ensureWritable(result.costs, inputs.fuel);

  const CircuitSource source = sourceOf(*entry.definition, run.parameters(), inputs, result);
  job.deliver([&](std::ostream& stream) { exportCircuit(source, job.format, stream); });
  if (!result.outcomes.empty()) {
    addProblem(report,
               {.code = Code::Unsupported,
                .span = entry.definition->span,
                .message = "this program branches on measurements, and the export is the circuit for one set "
                           "of outcomes only",
                .help = "`--outcomes` chooses them; a `conditional` gate is exported with its condition",
                .severity = Severity::Warning});
  }
  if (job.reportsRun) run.addTo(report, std::move(result));
}

}  // namespace

void exportEntry(std::span<const ChosenEntry> entries, const Request& request, const ExportJob& job,
                 Report& report) {
  if (entries.empty()) return;
  attempt(report, entries.front().input->program.name(),
          [&] { exportOne(entryToExport(entries, request), request, job, report); });
}

}  // namespace pqm
