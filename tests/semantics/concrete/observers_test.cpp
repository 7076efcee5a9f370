#include <array>
#include <filesystem>
#include <set>
#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "semantics/concrete/circuit_observer.hpp"
#include "semantics/concrete/step_observer.hpp"
#include "semantics/concrete/value_text.hpp"
#include "tests/semantics/concrete/run_source.hpp"

namespace pqm::test {
namespace {

using testing::ElementsAre;

/// Writes down each call, and checks that it touches live wires only.
class Transcript final : public CircuitObserver {
 public:
  void input(PhysicalWire wire) override { lines.push_back("in" + arrive(wire)); }
  void beginWire(PhysicalWire wire, bool value) override {
    lines.push_back((value ? "new1" : "new0") + arrive(wire));
  }
  void endWire(PhysicalWire wire, WireEnd end) override {
    constexpr std::array kNames{"end0", "end1", "drop"};
    lines.push_back(kNames.at(static_cast<std::size_t>(end)) + depart(wire));
  }
  void gate(const GateOperation& gate) override {
    std::ostringstream line;
    line << infoOf(gate.kind).spelling;
    for (const double angle : gate.angles) {
      if (angle != 0) line << ' ' << angle;
    }
    for (const QubitIndex qubit : gate.targets) line << use(qubit);
    for (const QubitIndex qubit : gate.controls) line << " ctrl" << use(qubit);
    for (const BitIndex bit : gate.conditions) line << " if" << use(bit);
    lines.push_back(line.str());
    if (infoOf(gate.kind).countedAs) ++gates;
  }
  void measure(const MeasureOperation& measurement) override {
    lines.push_back("measure" + use(measurement.qubit) + use(measurement.bit));
    ++gates;
  }
  void opaque(const OpaqueOperation& circuit) override {
    std::string line = circuit.inverted ? "inverse opaque" : "opaque";
    for (const PhysicalWire wire : circuit.inputs) line += depart(wire);
    line += " ->";
    for (const PhysicalWire wire : circuit.outputs) line += arrive(wire);
    lines.push_back(line);
    sawOpaque = true;
  }
  bool dynlift(BitIndex bit, bool planned) override {
    lines.push_back("dynlift" + depart({WireKind::Bit, static_cast<std::uint32_t>(bit)}));
    return answer.value_or(planned);
  }
  void result(std::span<const PhysicalWire> wires) override {
    std::string line = "out";
    for (const PhysicalWire wire : wires) line += depart(wire);
    lines.push_back(line);
  }

  std::vector<std::string> lines;
  std::optional<bool> answer;
  std::uint32_t qubits = 0;
  std::uint32_t gates = 0;
  bool sawOpaque = false;

 private:
  static std::string nameOf(PhysicalWire wire) {
    return (wire.kind == WireKind::Qubit ? " q" : " c") + std::to_string(wire.index);
  }
  std::string arrive(PhysicalWire wire) {
    EXPECT_TRUE(alive_.insert(nameOf(wire)).second) << nameOf(wire);
    if (wire.kind == WireKind::Qubit) qubits = std::max(qubits, wire.index + 1);
    return nameOf(wire);
  }
  std::string depart(PhysicalWire wire) {
    EXPECT_EQ(alive_.erase(nameOf(wire)), 1) << nameOf(wire);
    return nameOf(wire);
  }
  template <typename Index>
  std::string use(Index index) {
    const PhysicalWire wire{std::is_same_v<Index, BitIndex> ? WireKind::Bit : WireKind::Qubit,
                            static_cast<std::uint32_t>(index)};
    EXPECT_TRUE(alive_.contains(nameOf(wire))) << nameOf(wire);
    return nameOf(wire);
  }

  std::set<std::string> alive_;
};

std::vector<std::string> circuitOf(std::string source) {
  Transcript transcript;
  const MainRun run = runSource(std::move(source), {}, {.circuit = &transcript});
  EXPECT_EQ(run["qubits"], transcript.qubits);
  return transcript.lines;
}

TEST(CircuitObserver, SeesGatesWithoutTheirControls) {
  EXPECT_THAT(circuitOf(R"(def main(a: Qubit, b: Qubit, c: Qubit, k: Bit) = {
    Toffoli(c, a, b); CSwap(b, a, c); MCZ(2)([a, b], c); CR(2)(a, b); IfX(k, c); (k, c, b, a) })"),
              ElementsAre("in q0", "in q1", "in q2", "in c0", "X q1 ctrl q2 ctrl q0", "Swap q0 q2 ctrl q1",
                          "Z q2 ctrl q0 ctrl q1", "R 1.5708 q1 ctrl q0", "X q2 if c0", "out c0 q2 q1 q0"));
}

TEST(CircuitObserver, InvertsOrderNamesAndAngles) {
  EXPECT_THAT(circuitOf(R"(def main = inverse(box[Qubit] lift \q. {
    T(q); R(3)(q); Rz(0.5)(q); U(1, 2, 3)(q); inverse(Phase(0.25))(q); (q, Init1(())) }))"),
              ElementsAre("in q0", "in q1", "end1 q1", "Phase 0.25 q0", "U -1 -3 -2 q0", "Rz -0.5 q0",
                          "Rdg -0.785398 q0", "Tdg q0", "out q0"));
}

TEST(CircuitObserver, CarriesControlsIntoNestedBoxes) {
  EXPECT_THAT(circuitOf(R"(
    def inner = box[Qubit] lift \q. { let a = Init0(()); CNOT(q, a); Term0(a); q }
    def outer = box[Qubit * Qubit] lift \(a, b). { controlled(inner)(b, a); H(a); (b, a) }
    def main = conditional(controlled(outer)))"),
              ElementsAre("in c0", "in q0", "in q1", "in q2", "new0 q3", "X q3 ctrl q0 ctrl q2 ctrl q1 if c0",
                          "end0 q3", "H q1 ctrl q0 if c0", "out c0 q0 q2 q1"));
}

TEST(CircuitObserver, ReusesTheQubitFreedLast) {
  EXPECT_THAT(circuitOf("def main(a: Qubit, b: Qubit) = { let k = Meas(a); Discard(b); (Init1(()), k) }"),
              ElementsAre("in q0", "in q1", "new0 c0", "measure q0 c0", "drop q0", "drop q1", "new1 q1",
                          "out q1 c0"));
}

TEST(CircuitObserver, FindsTheResultsWiresAmongItsData) {
  EXPECT_THAT(
      circuitOf("def main(a: Qubit, b: Qubit) : List Nat * (Qubit + Unit) * Qubit = (0..10^15, Left b, a)"),
      ElementsAre("in q0", "in q1", "out q1 q0"));
}

TEST(CircuitObserver, NumbersTheWiresOfAnOpaqueGate) {
  EXPECT_THAT(circuitOf(R"(gate Fork : Circ(Qubit, Qubit * Qubit)
    def main(q: Qubit) = inverse(box[Qubit] lift \q. Fork(q))(Fork(q)))"),
              ElementsAre("in q0", "opaque q0 -> q0 q1", "inverse opaque q0 q1 -> q0", "out q0"));
}

TEST(CircuitObserver, MayAnswerDynlift) {
  Transcript transcript;
  transcript.answer = true;
  const MainRun run =
      runSource("def main(k: Bit, q: Qubit) = if dynlift(k) then X(q) else q", {}, {.circuit = &transcript});
  EXPECT_THAT(transcript.lines, ElementsAre("in c0", "in q0", "dynlift c0", "X q0", "out q0"));
  EXPECT_THAT(run->outcomes, ElementsAre(true));
}

TEST(CircuitObserver, PaysForWritingOutBoxes) {
  Transcript transcript;
  const MainRun run = runSource(R"(def main = {
    let c = box[Qubit] lift \q. q;
    for _ in 0..100 { c = box[Qubit] lift \q. c(c(q)); }
    c })",
                                {.fuel = 20'000}, {.circuit = &transcript});
  EXPECT_EQ(run->ending, RunResult::Ending::Stopped);
}

TEST(CircuitObserver, AgreesWithTheCountsOfTheTestPrograms) {
  int compared = 0;
  for (const std::string folder : {"core", "higher", "loops", "recursion"}) {
    for (const auto& file : std::filesystem::directory_iterator(PQM_SOURCE_DIR "/tests/programs/" + folder)) {
      const Program program = Program::fromFile(file.path(), Language::Pqm);
      for (const core::Definition* definition : program.definitions()) {
        if (!definition->entry) continue;
        RunInputs inputs{.fuel = 200'000};
        for (const core::Parameter& parameter : definition->entry->parameters) {
          using Kind = core::DatumKind;
          inputs.parameters.push_back(parameter.kind == Kind::Nat    ? Argument(mpz_class(3))
                                      : parameter.kind == Kind::Bool ? Argument(true)
                                                                     : Argument(0.5));
        }
        Transcript transcript;
        const RunResult run = runEntry(*definition->entry, inputs, {.circuit = &transcript});
        if (run.ending != RunResult::Ending::Finished || transcript.sawOpaque) continue;
        EXPECT_EQ(run.costs.of(Metric::Qubits), transcript.qubits) << file << definition->name;
        EXPECT_EQ(run.costs.of(Metric::Gates), transcript.gates) << file << definition->name;
        ++compared;
      }
    }
  }
  EXPECT_GT(compared, 50);
}

struct RuleNames final : StepObserver {
  void step(const MachineStep& step) override { names.push_back(nameOf(step.rule)); }
  std::vector<std::string_view> names;
};

/// The values that return to frames of one kind.
struct Returns final : StepObserver {
  explicit Returns(Frame::Kind wanted) : kind(wanted) {}
  void step(const MachineStep& step) override {
    if (step.control == nullptr && step.frames.back().kind == kind)
      values.push_back(concrete::textOf(*step.value, 24));
  }
  Frame::Kind kind;
  std::vector<std::string> values;
};

TEST(StepObserver, SeesEachValueWithTheFrameThatItReturnsTo) {
  Returns arguments(Frame::Kind::ACirc);
  runSource("def main(a: Qubit, b: Qubit) = CR(2)(H(b), a)", {}, {.steps = &arguments});
  EXPECT_THAT(arguments.values, ElementsAre("ℓ1", "(ℓ1, ℓ0)"));
  Returns bound(Frame::Kind::Let);
  runSource(R"(def main = {
    let a = (Left 0.5, true, 2^300); let b = reverse(0..10^12); let c = [i for i in 0..1000]; let d = Rz(1.0);
    case a { (Right n, _, _) => n + 1, _ => 0 } })",
            {}, {.steps = &bound});
  EXPECT_THAT(bound.values, ElementsAre("(Left 0.5, true, 2^300 or more)", "reverse(0..1000000000000)",
                                        "[0, 1, 2, 3, 4, 5, 6, 7, …]", "Rz(1.0)"));
}

TEST(StepObserver, SeesTheCountedStepsAndKeepsTheFuel) {
  const std::string source = "def main(qs: Qubit[2], q: Qubit) = (qs, H(q))";
  RuleNames all;
  const MainRun run = runSource(source, {}, {.steps = &all});
  EXPECT_EQ(run["steps"], all.names.size());
  EXPECT_EQ(run["steps"], runSource(source)["steps"]);
  RuleNames few;
  EXPECT_EQ(runSource(source, {.fuel = 2}, {.steps = &few})->ending, RunResult::Ending::Stopped);
  EXPECT_THAT(few.names, ElementsAre("app-split", "app-shift"));
}

}  // namespace
}  // namespace pqm::test
