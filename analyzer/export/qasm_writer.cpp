#include "analyzer/export/qasm_writer.hpp"

#include <optional>
#include <ostream>
#include <set>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "analyzer/export/notation.hpp"
#include "analyzer/export/qasm_bits.hpp"
#include "analyzer/wording/terminal.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

/// What the top of the file must say, and only the whole run can tell.
struct Preamble {
  QasmBits bits;
  std::set<std::string_view> definitions;
  std::vector<PhysicalWire> inputs;
  std::vector<PhysicalWire> outputs;
};

std::string nameOf(QubitIndex qubit) { return fmt::format("q[{}]", static_cast<std::uint32_t>(qubit)); }

/// Nothing if no bits meet it.
std::optional<Condition> conditionOf(std::span<const BitIndex> ones, std::span<const BitIndex> zeros) {
  Condition condition;
  for (const BitIndex bit : ones) condition[bit] = true;
  for (const BitIndex bit : zeros) {
    if (condition.try_emplace(bit, false).first->second) return std::nullopt;
  }
  return condition;
}

[[noreturn]] void refuseOpaque(const OpaqueOperation& circuit) {
  const std::optional<std::string> name = itemNameOf(circuit);
  Diagnostic refusal{.code = Code::Unsupported,
                     .message = (name ? ticked(*name) : "an unknown circuit") +
                                " is known by its costs only, so it has no OpenQASM"};
  if (!name) {
    refusal.help = "export a `def` that passes the entry a circuit";
    refusal.notes = {{circuit.origin, "it is an argument of this entry"}};
  } else if (isGateItem(circuit)) {
    refusal.help = "write it as a `def`, or draw it with `--to text` or `--to svg`";
    refusal.notes = {{circuit.origin, "it is declared here"}};
  } else if (const std::string_view text = circuit.origin.text();
             text.starts_with("#pragma") || text.starts_with("pragma ")) {
    refusal.message = "the matrix of a `unitary` pragma is not kept, so it has no OpenQASM";
    refusal.help = "write it as gates, or draw it with `--to text` or `--to svg`";
  } else {
    refusal.help = "define it as a `gate`, or draw it with `--to text` or `--to svg`";
  }
  throw DiagnosticError(std::move(refusal));
}

/// Writes the statements of a run, and notes in a preamble what they need.
class StatementWriter final : public CircuitObserver {
 public:
  StatementWriter(QasmVersion version, Preamble& preamble, std::ostream& out)
      : version_(version), preamble_(preamble), out_(out) {}

  void input(PhysicalWire wire) override {
    preamble_.inputs.push_back(wire);
    stateOf(wire).holds.reset();
  }

  void beginWire(PhysicalWire wire, bool value) override {
    State& state = stateOf(wire);
    if (wire.kind == WireKind::Bit) {
      state.owed = value;
      return;
    }
    const std::string comment = value ? "; // Init1\n" : "; // Init0\n";
    if (!state.holds) out_ << "reset " + nameOf(wire.asQubit()) + comment;
    if (state.holds.value_or(false) != value) out_ << "x " + nameOf(wire.asQubit()) + comment;
    state.holds.reset();
  }

  void endWire(PhysicalWire wire, WireEnd end) override {
    if (end != WireEnd::Discarded) stateOf(wire).holds = end == WireEnd::KnownOne;
  }

  void gate(const GateOperation& gate) override {
    const std::optional<Condition> condition = conditionOf(gate.conditions, gate.zeroConditions);
    if (!condition) return;
    QasmGate found = qasmGateFor(gate, version_);
    if (!found.definition.empty()) preamble_.definitions.insert(found.definition);
    std::string& statement = found.call;
    const char* separator = " ";
    for (const auto* qubits : {&gate.controls, &gate.targets}) {
      for (const QubitIndex qubit : *qubits) statement += std::exchange(separator, ", ") + nameOf(qubit);
    }
    write(*condition, statement);
  }

  void measure(const MeasureOperation& measurement) override {
    const std::optional<Condition> condition =
        conditionOf(measurement.conditions, measurement.zeroConditions);
    if (!condition) return;
    // Where the condition fails, the bit keeps its value.
    if (!condition->empty()) settle(measurement.bit);
    const std::string qubit = nameOf(measurement.qubit);
    const std::string bit = preamble_.bits.nameOf(measurement.bit);
    write(*condition,
          version_ == QasmVersion::Two ? "measure " + qubit + " -> " + bit : bit + " = measure " + qubit);
    stateOf(measurement.bit) = {};
  }

  void opaque(const OpaqueOperation& circuit) override {
    const std::optional<std::string_view> name = qasmNameFor(circuit, version_);
    if (!name) refuseOpaque(circuit);
    const std::optional<Condition> condition = conditionOf(circuit.conditions, circuit.zeroConditions);
    if (!condition) return;
    std::string statement(*name);
    const char* separator = " ";
    for (const PhysicalWire wire : circuit.inputs)
      statement += std::exchange(separator, ", ") + nameOf(wire.asQubit());
    write(*condition, statement);
  }

  bool dynlift(BitIndex bit, bool planned) override {
    out_ << fmt::format("// From here on, this is the circuit for {} = {:d}.\n", preamble_.bits.nameOf(bit),
                        planned);
    return planned;
  }

  bool readBit(BitIndex bit, bool planned) override { return dynlift(bit, planned); }

  void barrier(std::span<const QubitIndex> qubits) override {
    std::string statement;
    for (const QubitIndex qubit : qubits)
      statement += (statement.empty() ? "barrier " : ", ") + nameOf(qubit);
    write({}, statement);
  }

  void result(std::span<const PhysicalWire> wires) override {
    preamble_.outputs.assign(wires.begin(), wires.end());
    for (const PhysicalWire wire : wires) {
      if (wire.kind == WireKind::Bit) settle(wire.asBit());
    }
  }

 private:
  /// Of a declared qubit or bit.
  struct State {
    /// If that is known.
    std::optional<bool> holds;
    /// The value with which a bit's wire began. Most are measured into at once, so it is written only if it
    /// is read.
    std::optional<bool> owed;
  };

  State& stateOf(PhysicalWire wire) {
    std::vector<State>& states = wire.kind == WireKind::Qubit ? qubits_ : bits_;
    // Version 3 leaves a new bit undefined.
    const bool startsAtZero = wire.kind == WireKind::Qubit || version_ == QasmVersion::Two;
    if (wire.index >= states.size())
      states.resize(wire.index + std::size_t{1}, startsAtZero ? State{false} : State{});
    return states[wire.index];
  }
  State& stateOf(BitIndex bit) { return stateOf({WireKind::Bit, static_cast<std::uint32_t>(bit)}); }

  /// Makes a bit hold the value of its wire.
  void settle(BitIndex bit) {
    State& state = stateOf(bit);
    const std::optional<bool> value = std::exchange(state.owed, std::nullopt);
    if (!value || state.holds == value) return;
    if (version_ == QasmVersion::Two) {
      fail(Code::Unsupported, {},
           *value ? "OpenQASM 2 cannot set a bit, as `CInit1` does"
                  : "OpenQASM 2 cannot clear a used bit, as `CInit0` does",
           "`--to qasm3` can");
    }
    out_ << fmt::format("{} = {:d};\n", preamble_.bits.nameOf(bit), *value);
    state.holds = value;
  }

  void write(const Condition& condition, const std::string& statement) {
    if (!condition.empty()) {
      preamble_.bits.addCondition(condition);
      for (const auto& [bit, value] : condition) settle(bit);
      out_ << preamble_.bits.testOf(condition) + ' ';
    }
    out_ << statement + ";\n";
  }

  QasmVersion version_;
  Preamble& preamble_;
  std::ostream& out_;
  std::vector<State> qubits_;
  std::vector<State> bits_;
};

/// With `q[2] to q[5]` for a row of them.
std::string listOf(const std::vector<PhysicalWire>& wires, const QasmBits& bits) {
  const auto name = [&](PhysicalWire wire) {
    return wire.kind == WireKind::Bit ? bits.nameOf(wire.asBit()) : nameOf(wire.asQubit());
  };
  std::string list;
  for (std::size_t first = 0, last = 0; first < wires.size(); first = ++last) {
    while (last + 1 < wires.size() &&
           wires[last + 1] == PhysicalWire{wires[last].kind, wires[last].index + 1})
      ++last;
    list += (first == 0 ? "" : ", ") + name(wires[first]);
    if (last > first) list += (last == first + 1 ? ", " : " to ") + name(wires[last]);
  }
  return list.empty() ? "none" : list;
}

void writePreamble(const CircuitSource& source, QasmVersion version, const Preamble& preamble,
                   std::ostream& out) {
  const bool isTwo = version == QasmVersion::Two;
  out << (isTwo ? "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n" : "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n");
  out << "// " << printable(source.title) << '\n';
  out << "// inputs: " << listOf(preamble.inputs, preamble.bits) << '\n';
  out << "// outputs: " << listOf(preamble.outputs, preamble.bits) << '\n';
  for (const std::string_view definition : preamble.definitions) out << definition << '\n';
  if (const mpz_class qubits = source.costs.of(Metric::Qubits); qubits > 0) {
    out << (isTwo ? "qreg q[" + qubits.get_str() + "];\n" : "qubit[" + qubits.get_str() + "] q;\n");
  }
  out << preamble.bits.declarations(source.costs.of(Metric::Bits).get_ui());
}

}  // namespace

void writeQasm(const CircuitSource& source, QasmVersion version, std::ostream& out) {
  Preamble preamble{QasmBits(version)};
  std::ostream nowhere(nullptr);
  StatementWriter rehearsal(version, preamble, nowhere);
  source.replay(rehearsal);
  writePreamble(source, version, preamble, out);
  StatementWriter writer(version, preamble, out);
  source.replay(writer);
}

}  // namespace pqm
