#include "analyzer/export/export.hpp"

#include "analyzer/export/drawing.hpp"
#include "analyzer/export/qasm_writer.hpp"

namespace pqm {

void exportCircuit(const CircuitSource& source, ExportFormat format, std::ostream& out) {
  switch (format) {
    case ExportFormat::Qasm2: return writeQasm(source, QasmVersion::Two, out);
    case ExportFormat::Qasm3: return writeQasm(source, QasmVersion::Three, out);
    case ExportFormat::Text: return drawText(diagramOf(source), out);
    case ExportFormat::Svg: return drawSvg(diagramOf(source), out);
  }
}

}  // namespace pqm
