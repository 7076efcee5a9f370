#include "analyzer/export/export.hpp"

#include <utility>

#include "analyzer/export/drawing.hpp"
#include "analyzer/export/qasm_writer.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {

CircuitSource sourceOf(const core::Definition& entry, const std::vector<ParameterValue>& shown,
                       const RunInputs& inputs, const RunResult& result) {
  const std::string choices =
      describeInputs({.parameters = shown, .outcomes = result.outcomes, .data = result.data});
  const auto replay = [&entry, inputs](CircuitObserver& observer) {
    RunResult again = runEntry(*entry.entry, inputs, {.circuit = &observer});
    if (again.problem) throw DiagnosticError(std::move(*again.problem));
  };
  return {entry.name + (choices.empty() ? "" : " at " + choices), result.costs, replay};
}

void exportCircuit(const CircuitSource& source, ExportFormat format, std::ostream& out) {
  switch (format) {
    case ExportFormat::Qasm2: return writeQasm(source, QasmVersion::Two, out);
    case ExportFormat::Qasm3: return writeQasm(source, QasmVersion::Three, out);
    case ExportFormat::Text: return drawText(diagramOf(source), out);
    case ExportFormat::Svg: return drawSvg(diagramOf(source), out);
  }
}

}  // namespace pqm
