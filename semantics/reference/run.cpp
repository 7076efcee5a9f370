#include "semantics/reference/run.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "semantics/reference/big_step.hpp"
#include "semantics/reference/from_core.hpp"
#include "semantics/reference/machine.hpp"
#include "semantics/reference/measure.hpp"

namespace pqm::reference {
namespace {

RunResult stopped(Diagnostic problem, const core::Definition& entry) {
  problem.span = entry.span;
  return {.ending = RunResult::Ending::Stopped, .problem = std::move(problem)};
}

RunResult runWithinLimits(Semantics semantics, const core::Definition& entry, std::uint64_t fuel,
                          const Tracer& tracer, std::span<const core::Quantity> extraDepths) {
  // One step may rewrite a long term, so the work that it does has an allowance of its own.
  const concrete::Allowance allowance(std::max(fuel, RunInputs().fuel), [](Diagnostic& limit) {
    limit.message = "the run needs more work or memory than a reference semantics is allowed";
    limit.help = "leave out `--semantics`: the fast machine stores no circuit and copies no term";
  });
  Outcome outcome = evaluate(semantics, configurationOf(entry), fuel, tracer);
  if (outcome.ending == Outcome::Ending::OutOfFuel) {
    return stopped({.code = Code::Limit,
                    .message = "the run needs more than its fuel of " + std::to_string(fuel) + " steps",
                    .help = "`--fuel` allows a longer run"},
                   entry);
  }
  if (outcome.ending == Outcome::Ending::Deadlocked) {
    fail(Code::Internal, entry.span, "the run deadlocked after " + std::to_string(outcome.steps) + " steps",
         "no well-typed program can, so this is a bug in pqm-analyze; please report it, with the input");
  }
  applyIfCircuit(*outcome.result);
  RunResult result{.costs = measure(outcome.result->circuit, extraDepths)};
  result.costs[Metric::Steps] = outcome.steps;
  return result;
}

}  // namespace

Outcome evaluate(Semantics semantics, Configuration start, std::uint64_t fuel, const Tracer& tracer) {
  constexpr std::array kRunners{runBigStep, runSmallStep, runStacked, runMachine};
  Monitor monitor(fuel, tracer);
  try {
    std::optional<Configuration> result =
        kRunners[static_cast<std::size_t>(semantics)](std::move(start), monitor);
    return {result ? Outcome::Ending::Converged : Outcome::Ending::Deadlocked, std::move(result),
            monitor.steps()};
  } catch (const Monitor::OutOfFuel&) {
    return {Outcome::Ending::OutOfFuel, std::nullopt, monitor.steps()};
  }
}

void applyIfCircuit(Configuration& result) {
  if (const auto* boxed = result.term.as<Boxed>()) {
    result.term = append(result.circuit, addInputs(result.circuit, boxed->inputs), *boxed).value();
  }
}

RunResult runEntry(Semantics semantics, const core::Definition& entry, std::uint64_t fuel,
                   const Tracer& tracer, std::span<const core::Quantity> extraDepths) {
  RunResult result;
  try {
    result = runWithinLimits(semantics, entry, fuel, tracer, extraDepths);
  } catch (const DiagnosticError& error) {
    if (error.diagnostic().code != Code::Limit) throw;
    return stopped(error.diagnostic(), entry);
  }
  if (!result.problem && semantics != Semantics::Machine) {
    const RunResult counted =
        pqm::runEntry(*entry.entry, {.fuel = std::numeric_limits<std::uint64_t>::max()});
    if (counted.problem) return counted;
    result.costs[Metric::Steps] = counted.costs.of(Metric::Steps);
  }
  return result;
}

}  // namespace pqm::reference
