#include "analyzer/cli/attempt.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/single_run.hpp"
#include "analyzer/cli/trace.hpp"
#include "semantics/reference/run.hpp"

namespace pqm {
namespace {

void runFast(const ChosenEntry& entry, const Options& options, Trace& trace, Report& report) {
  const SingleRun run(entry, options, Reals::Optional);
  run.addTo(report, runEntry(entry.plan(), run.inputs(), {.steps = options.trace ? &trace : nullptr}));
}

void runReference(const ChosenEntry& entry, const Options& options, Trace& trace, Report& report) {
  reference::Tracer tracer;
  if (options.trace) tracer = std::bind_front(&Trace::write, &trace);
  // First, so that a program outside the core hears that, and not that its parameters lack values.
  RunResult result = reference::runEntry(*options.semantics, *entry.definition, options.run.fuel, tracer);
  SingleRun(entry, options, Reals::Optional).addTo(report, std::move(result));
}

}  // namespace

void runCommand(std::span<const ChosenEntry> entries, const Options& options, std::ostream& traceOut,
                Report& report) {
  const auto run = options.semantics ? runReference : runFast;
  for (const ChosenEntry* entry : entriesToRun(entries, options)) {
    Trace trace(traceOut);
    attempt(report, entry->input->program.name(), [&] { run(*entry, options, trace, report); });
    trace.end();
  }
}

}  // namespace pqm
