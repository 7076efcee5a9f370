#pragma once

// Runs by the four reference semantics of the core calculus. They are slow, and plainly right.

#include <cstdint>
#include <optional>

#include "semantics/concrete/run.hpp"
#include "semantics/reference/configuration.hpp"
#include "semantics/reference/monitor.hpp"
#include "semantics/reference/semantics.hpp"

namespace pqm::reference {

struct Outcome {
  /// Big-step's Error counts as a deadlock. A run that diverges is out of fuel, whatever its fuel.
  enum class Ending : std::uint8_t { Converged, Deadlocked, OutOfFuel };
  Ending ending = Ending::Converged;
  /// Present if it converged.
  std::optional<Configuration> result;
  /// The rules of this semantics that it used, those in premises included.
  std::uint64_t steps = 0;
};

Outcome evaluate(Semantics semantics, Configuration start, std::uint64_t fuel, const Tracer& tracer = {});

/// Applies a result that is a circuit to fresh inputs, as the run of an entry does at its end.
void applyIfCircuit(Configuration& result);

/// Runs an entry, which has a plan, and measures its circuit. `steps` is the machine's count under any
/// semantics. Throws if the entry is outside the core.
RunResult runEntry(Semantics semantics, const core::Definition& entry, std::uint64_t fuel,
                   const Tracer& tracer = {}, std::span<const core::Quantity> extraDepths = {});

}  // namespace pqm::reference
