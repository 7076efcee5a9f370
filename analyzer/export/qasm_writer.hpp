#pragma once

#include "analyzer/export/export.hpp"
#include "analyzer/export/qasm_gates.hpp"

namespace pqm {

void writeQasm(const CircuitSource& source, QasmVersion version, std::ostream& out);

}  // namespace pqm
