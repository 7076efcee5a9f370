#include "semantics/reference/run.hpp"

#include "analyzer/analysis/analysis.hpp"
#include "analyzer/driver/attempt.hpp"
#include "analyzer/driver/jobs.hpp"
#include "analyzer/driver/single_run.hpp"

namespace pqm {
namespace {

void runFast(const ChosenEntry& entry, const Request& request, const RunJob& job, Report& report) {
  const SingleRun run(entry, request, job.inputs, Reals::Optional);
  run.addTo(report, runEntry(entry.plan(), run.inputs(), {.steps = job.tracer}));
}

void runReference(const ChosenEntry& entry, const Request& request, const RunJob& job, Report& report) {
  reference::Tracer tracer;
  if (job.tracer != nullptr) tracer = std::bind_front(&Tracer::write, job.tracer);
  // First, so that a program outside the core hears that, and not that its parameters lack values.
  RunResult result = reference::runEntry(
      *job.semantics, *entry.definition, job.inputs.fuel, tracer,
      extraDepthsAmong(metricsOf(entry.input->program, chosenQuantities(entry, request))));
  SingleRun(entry, request, job.inputs, Reals::Optional).addTo(report, std::move(result));
}

}  // namespace

void runEntries(std::span<const ChosenEntry> entries, const Request& request, const RunJob& job,
                Report& report) {
  const auto run = job.semantics ? runReference : runFast;
  for (const ChosenEntry* entry : entriesToRun(entries, request)) {
    attempt(report, entry->input->program.name(), [&] { run(*entry, request, job, report); });
    if (job.tracer != nullptr) job.tracer->endRun();
  }
}

}  // namespace pqm
