#include "analyzer/export/diagram.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

#include <fmt/format.h>

#include "analyzer/export/notation.hpp"
#include "analyzer/wording/terminal.hpp"

namespace pqm {
namespace {

using Symbol = Diagram::Symbol;
using Line = Diagram::Line;

/// What an operation puts on one wire.
struct Mark {
  PhysicalWire wire;
  Symbol symbol = Symbol::None;
  std::string label;
  bool wireGoesOn = true;
};
using Operation = std::vector<Mark>;

PhysicalWire wireOf(QubitIndex qubit) { return {WireKind::Qubit, static_cast<std::uint32_t>(qubit)}; }
PhysicalWire wireOf(BitIndex bit) { return {WireKind::Bit, static_cast<std::uint32_t>(bit)}; }

std::string shortened(const std::string& label) {
  constexpr std::size_t kLongest = 32;
  const std::size_t kept = startOfCharacterAt(label, kLongest);
  return printable(label.substr(0, kept)) + (kept < label.size() ? "…" : "");
}

std::string labelOf(double angle) {
  if (std::isnan(angle)) return "?";
  return asFractionOfPi(angle, "π", "").value_or(fmt::format("{:.4g}", angle == 0 ? 0 : angle));
}

std::string labelOf(const GateOperation& gate) {
  std::string label(infoOf(gate.kind).spelling);
  if (infoOf(gate.kind).parameter == GateParameter::Nat)
    return shortened(label + "(" + gate.order.get_str() + ")");
  for (std::size_t i = 0; i < angleCountOf(gate.kind); ++i) {
    label += (i == 0 ? "(" : ",") + labelOf(gate.angles.at(i));
  }
  return angleCountOf(gate.kind) == 0 ? label : label + ")";
}

std::string labelOf(WireEnd end) {
  if (end == WireEnd::Discarded) return "⊣";
  return end == WireEnd::KnownOne ? "⟨1|" : "⟨0|";
}

Symbol symbolOf(const GateOperation& gate) {
  if (gate.kind == GateKind::Swap) return Symbol::Cross;
  if (gate.controls.empty()) return Symbol::Box;
  return gate.kind == GateKind::X ? Symbol::Plus : gate.kind == GateKind::Z ? Symbol::Dot : Symbol::Box;
}

struct TooLarge : std::exception {};

/// Turns a run into marks.
class Sketch final : public CircuitObserver {
 public:
  const std::vector<PhysicalWire>& inputs() const { return inputs_; }
  const std::vector<Operation>& operations() const { return operations_; }
  std::size_t rowsOf(WireKind kind) const { return kind == WireKind::Qubit ? qubits_ : bits_; }

  void input(PhysicalWire wire) override { makeRoomFor(inputs_.emplace_back(wire)); }

  void beginWire(PhysicalWire wire, bool value) override {
    add({{wire, Symbol::Word,
          wire.kind == WireKind::Bit ? fmt::format("{:d}", value) : fmt::format("|{:d}⟩", value)}});
  }

  void endWire(PhysicalWire wire, WireEnd end) override {
    if (std::exchange(measurementEndsQubit_, false)) return;
    add({{.wire = wire, .symbol = Symbol::Word, .label = labelOf(end), .wireGoesOn = false}});
  }

  void gate(const GateOperation& gate) override {
    Operation marks = guardsOf(gate.controls, gate.conditions, gate.zeroConditions);
    const Symbol symbol = symbolOf(gate);
    for (const QubitIndex qubit : gate.targets)
      marks.push_back({wireOf(qubit), symbol, symbol == Symbol::Box ? labelOf(gate) : ""});
    add(std::move(marks));
  }

  void measure(const MeasureOperation& measurement) override {
    // A `Meas` is drawn as one gate, at which its qubit ends and its bit begins.
    measurementEndsQubit_ = measurement.replacesQubit;
    if (measurement.replacesQubit) operations_.pop_back();
    Operation marks = guardsOf({}, measurement.conditions, measurement.zeroConditions);
    marks.push_back({wireOf(measurement.qubit), Symbol::Box, "Meas", !measurement.replacesQubit});
    marks.push_back({wireOf(measurement.bit), Symbol::Arrow});
    add(std::move(marks));
  }

  void opaque(const OpaqueOperation& circuit) override {
    Operation marks = guardsOf(circuit.controls, circuit.conditions, circuit.zeroConditions);
    std::vector<PhysicalWire> wires(circuit.inputs.begin(), circuit.inputs.end());
    const auto isAmong = [](const auto& some, PhysicalWire wire) {
      return std::find(some.begin(), some.end(), wire) != some.end();
    };
    for (const PhysicalWire output : circuit.outputs) {
      if (!isAmong(circuit.inputs, output)) wires.push_back(output);
    }
    const std::string name =
        shortened(itemNameOf(circuit).value_or("unknown")) + (circuit.inverted ? "†" : "");
    for (std::size_t i = 0; i < wires.size(); ++i) {
      marks.push_back({wires[i], Symbol::Box, wires.size() == 1 ? name : fmt::format("{}:{}", name, i),
                       isAmong(circuit.outputs, wires[i])});
    }
    add(std::move(marks));
  }

  bool dynlift(BitIndex bit, bool planned) override { return addAnswer(bit, planned, false); }
  bool readBit(BitIndex bit, bool planned) override { return addAnswer(bit, planned, true); }

  void barrier(std::span<const QubitIndex> qubits) override {
    Operation marks;
    for (const QubitIndex qubit : qubits) marks.push_back({wireOf(qubit), Symbol::Barrier});
    add(std::move(marks));
  }

  void result(std::span<const PhysicalWire> /*wires*/) override {}

 private:
  static Operation guardsOf(std::span<const QubitIndex> controls, std::span<const BitIndex> ones,
                            std::span<const BitIndex> zeros) {
    Operation marks;
    for (const QubitIndex qubit : controls) marks.push_back({wireOf(qubit), Symbol::Dot});
    for (const BitIndex bit : ones) marks.push_back({wireOf(bit), Symbol::Dot});
    for (const BitIndex bit : zeros) marks.push_back({wireOf(bit), Symbol::Ring});
    return marks;
  }

  bool addAnswer(BitIndex bit, bool answer, bool wireGoesOn) {
    add({{wireOf(bit), Symbol::Box, fmt::format("dynlift={:d}", answer), wireGoesOn}});
    return answer;
  }

  void makeRoomFor(PhysicalWire wire) {
    std::size_t& rows = wire.kind == WireKind::Qubit ? qubits_ : bits_;
    rows = std::max<std::size_t>(rows, wire.index + std::size_t{1});
    if (qubits_ + bits_ > kMostWiresDrawn) throw TooLarge();
  }

  void add(Operation marks) {
    if (operations_.size() == kMostOperationsDrawn) throw TooLarge();
    for (const Mark& mark : marks) makeRoomFor(mark.wire);
    if (!marks.empty()) operations_.push_back(std::move(marks));
  }

  std::vector<PhysicalWire> inputs_;
  std::vector<Operation> operations_;
  std::size_t qubits_ = 0;
  std::size_t bits_ = 0;
  bool measurementEndsQubit_ = false;
};

/// Turns marks into a grid.
class Layout {
 public:
  explicit Layout(const Sketch& sketch)
      : qubits_(sketch.rowsOf(WireKind::Qubit)), rows_(qubits_ + sketch.rowsOf(WireKind::Bit)) {
    for (const PhysicalWire input : sketch.inputs()) rows_[rowOf(input)].wire = lineOf(rowOf(input));
    for (std::size_t row = 0; row < rows_.size(); ++row) extend(row, 1);
  }

  void place(const Operation& marks) {
    std::size_t top = rows_.size();
    std::size_t bottom = 0;
    // Below the last of its qubits, what joins an operation's marks is classical.
    std::size_t lastQubit = 0;
    for (const Mark& mark : marks) {
      top = std::min(top, rowOf(mark.wire));
      bottom = std::max(bottom, rowOf(mark.wire));
      if (mark.wire.kind == WireKind::Qubit) lastQubit = std::max(lastQubit, rowOf(mark.wire));
    }
    std::size_t column = 0;
    for (std::size_t row = top; row <= bottom; ++row) column = std::max(column, rows_[row].filled);
    for (std::size_t row = top; row <= bottom; ++row) extend(row, column + 1);
    Diagram::Column& cells = columns_[column];
    for (const Mark& mark : marks) {
      const std::size_t row = rowOf(mark.wire);
      cells[row].symbol = mark.symbol;
      cells[row].label = mark.label;
      cells[row].right = rows_[row].wire = mark.wireGoesOn ? lineOf(row) : Line::None;
    }
    if (marks.front().symbol == Symbol::Barrier) return;
    for (std::size_t row = top; row < bottom; ++row) {
      cells[row].below = cells[row + 1].above = row < lastQubit ? Line::Quantum : Line::Classical;
    }
  }

  Diagram finish(std::string title) && {
    Diagram diagram{std::move(title)};
    const std::size_t width = columns_.size() + 1;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      extend(row, width);
      diagram.rowNames.push_back(row < qubits_ ? fmt::format("q{}", row) : fmt::format("c{}", row - qubits_));
    }
    diagram.columns = std::move(columns_);
    return diagram;
  }

 private:
  struct Row {
    /// The columns that are done, and what the row carries after them.
    std::size_t filled = 0;
    Line wire = Line::None;
  };

  std::size_t rowOf(PhysicalWire wire) const {
    return wire.index + (wire.kind == WireKind::Qubit ? 0 : qubits_);
  }
  Line lineOf(std::size_t row) const { return row < qubits_ ? Line::Quantum : Line::Classical; }

  /// Carries a row's wire on, through this many columns in all.
  void extend(std::size_t row, std::size_t width) {
    if (columns_.size() < width) columns_.resize(width, Diagram::Column(rows_.size()));
    for (auto& [filled, wire] = rows_[row]; filled < width; ++filled)
      columns_[filled][row].left = columns_[filled][row].right = wire;
  }

  std::size_t qubits_;
  std::vector<Row> rows_;
  std::vector<Diagram::Column> columns_;
};

}  // namespace

Diagram diagramOf(const CircuitSource& source) {
  Sketch sketch;
  try {
    source.replay(sketch);
  } catch (const TooLarge&) {
    fail(Code::Limit, {},
         fmt::format("the circuit is too large to draw: it has {} gates on {} wires, and a drawing holds {} "
                     "operations on {} wires",
                     source.costs.of(Metric::Gates).get_str(), source.costs.of(Metric::Width).get_str(),
                     kMostOperationsDrawn, kMostWiresDrawn),
         "draw it at smaller `--param` values, or one part of it with `--entry`; `--to qasm3` has no such "
         "limit");
  }
  Layout layout(sketch);
  for (const Operation& operation : sketch.operations()) layout.place(operation);
  return std::move(layout).finish(printable(source.title));
}

}  // namespace pqm
