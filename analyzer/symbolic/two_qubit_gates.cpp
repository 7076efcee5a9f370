#include "analyzer/symbolic/two_qubit_gates.hpp"

#include <map>
#include <utility>

#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

/// The count if the circuit takes or gives two qubits or more, and else 0.
Expr ifOnSeveralQubits(const Circuit& circuit, Expr count, Cond facts) {
  const Expr qubits = max(wiresOf(circuit.input, facts).qubits, wiresOf(circuit.output, facts).qubits);
  return simplify(choose(atLeast(qubits, 2), count, {}), facts);
}

}  // namespace

Value gateWithTwoQubitCount(Circuit gate, Cond facts) {
  gate.counts.set(kTwoQubitGates, ifOnSeveralQubits(gate, gate.counts[Tally::Gates], facts));
  return Value::of(std::move(gate));
}

Value statedWithTwoQubitCount(Circuit stated, const Span& span, Path& path) {
  Expr count;
  for (const auto& [counter, amount] : stated.counts) {
    const auto* gate = std::get_if<GateName>(&counter);
    if (gate == nullptr) continue;
    const std::optional<bool> isWide = gate->isOnSeveralQubits();
    if (!isWide) count += ifOnSeveralQubits(stated, amount, path.facts());
    if (isWide == true) count += amount;
  }
  if (const Expr unnamed = stated.counts[Unnamed{Metric::Gates}]; !unnamed.isZero()) {
    count += path.anything({span, "any gate of an unknown circuit but a T gate may be on two qubits"},
                           monus(unnamed, stated.counts[Unnamed{Metric::TCount}]));
  }
  stated.counts.set(kTwoQubitGates, count);
  return Value::of(std::move(stated));
}

Value controlledWithTwoQubitCount(Circuit controlled) {
  std::map<Counter, Expr> counts{{kTwoQubitGates, controlled.counts[Tally::Gates]}};
  for (const auto& [counter, amount] : controlled.counts) {
    const auto* part = std::get_if<Placed>(&counter);
    if (part != nullptr && (std::holds_alternative<GateName>(part->counted) ||
                            part->counted == Placed::Counted(Unnamed{Metric::Gates})))
      counts[part->of(kTwoQubitGates)] += amount;
  }
  for (const auto& [counter, amount] : counts) controlled.counts.set(counter, amount);
  return Value::of(std::move(controlled));
}

}  // namespace pqm::symbolic
