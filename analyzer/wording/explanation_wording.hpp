#pragma once

// What the reports say of an explanation, in any format.

#include <string>
#include <string_view>
#include <vector>

#include "analyzer/report/explanation.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::explain {

// The spellings that JSON uses.
std::string_view nameOf(Site::Kind kind);
std::string_view nameOf(Register::Kind kind);

/// "qft.pqm:5".
std::string lineOf(const Span& span);
/// "8 in `x`", or "24 in 3 copies of `middle`".
std::string describe(const Register& held);

/// What dominates a cost, as one sentence without a full stop. Empty if the explanation has nothing on it.
std::string summaryOf(const Explanation& explanation, const core::Quantity& quantity);
/// Ends the message with what dominates the cost, and points at it in a note.
void addTo(Diagnostic& diagnostic, const Explanation& explanation, const core::Quantity& quantity);

/// A part of a breakdown. What is not known is empty.
struct PartRow {
  std::size_t nesting = 0;
  std::string label;
  std::string place;
  /// Of the whole cost, for `total`.
  std::string share;
  std::string total;
  std::string own;
  /// Of `total`.
  std::string formula;
};
std::vector<PartRow> rowsOf(const Breakdown& breakdown);

struct RegisterRow {
  std::string wires;
  std::string name;
  std::string copies;
  std::string definition;
  std::string place;
};
std::vector<RegisterRow> rowsOf(const Peak& peak);

/// "gates = 12".
std::string titleOf(const Breakdown& breakdown);
/// "qubits = 9, reached in `add` (adder.pqm:7)".
std::string titleOf(const Peak& peak);
/// "through `main` (adder.pqm:12), `add` (adder.pqm:7)"; empty unless there are several calls.
std::string describeCalls(const Peak& peak);
/// Without a peak of `width` that only repeats that of `qubits`.
std::vector<const Peak*> peaksWorthShowing(const Explanation& explanation);

}  // namespace pqm::explain
