#pragma once

// The circuit of one run, as OpenQASM or as a picture.

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

#include "analyzer/export/format.hpp"
#include "analyzer/report/report.hpp"
#include "semantics/concrete/circuit_observer.hpp"
#include "semantics/concrete/run.hpp"

namespace pqm {

/// A run that is known to finish.
struct CircuitSource {
  /// The entry and its inputs. Any text.
  std::string title;
  Measurements costs;
  /// Makes the same run again, for an observer. It throws the `DiagnosticError` that stops it, if one does.
  std::function<void(CircuitObserver&)> replay;
};

/// The run of an entry on these inputs, which has finished with `result`. `shown` are the parameters for the
/// title.
CircuitSource sourceOf(const core::Definition& entry, const std::vector<ParameterValue>& shown,
                       const RunInputs& inputs, const RunResult& result);

/// Throws a `DiagnosticError`, before it has written anything, if the format cannot hold the circuit.
/// OpenQASM takes two replays, and memory for the wires only.
void exportCircuit(const CircuitSource& source, ExportFormat format, std::ostream& out);

}  // namespace pqm
