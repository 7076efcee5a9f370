// The fast machine against the substitution machine, and the way from a file to the reference semantics.

#include <filesystem>

#include <gmock/gmock.h>

#include "semantics/concrete/circuit_observer.hpp"
#include "semantics/concrete/step_observer.hpp"
#include "semantics/load/program.hpp"
#include "semantics/reference/from_core.hpp"
#include "semantics/reference/machine.hpp"
#include "semantics/reference/run.hpp"
#include "tests/semantics/reference/source_writer.hpp"

namespace pqm::reference {
namespace {

using ::testing::HasSubstr;

constexpr std::uint64_t kFuelToConverge = 1'000'000;
constexpr std::array kAllSemantics{Semantics::BigStep, Semantics::SmallStep, Semantics::Stacked,
                                   Semantics::Machine};

/// A run with its wires named by their origin, so that equal circuits have equal lines.
struct Behaviour {
  std::vector<std::string_view> rules;
  std::vector<std::string> gates;
  std::string result;
  int inputCount = 0;
  int madeCount = 0;

  std::string newInput() { return " in" + std::to_string(inputCount++); }
  std::string newWire() { return " w" + std::to_string(madeCount++); }
  void add(GateKind kind, const std::string& wires) {
    gates.push_back(std::string(infoOf(kind).spelling) + wires);
  }
};

class FastRun final : public CircuitObserver, public StepObserver {
 public:
  void step(const MachineStep& step) override { seen.rules.push_back(pqm::nameOf(step.rule)); }
  void input(PhysicalWire wire) override { nameOf(wire) = seen.newInput(); }
  void beginWire(PhysicalWire wire, bool value) override {
    using enum GateKind;
    const bool isQubit = wire.kind == WireKind::Qubit;
    seen.add(isQubit ? (value ? Init1 : Init0) : (value ? CInit1 : CInit0), nameOf(wire) = seen.newWire());
  }
  void endWire(PhysicalWire wire, WireEnd end) override {
    constexpr std::array kKinds{GateKind::Term0, GateKind::Term1, GateKind::Discard};
    if (std::exchange(endsMeasuredQubit_, false)) return;
    seen.add(wire.kind == WireKind::Bit ? GateKind::CDiscard : kKinds.at(static_cast<std::size_t>(end)),
             nameOf(wire));
  }
  void gate(const GateOperation& gate) override {
    std::string wires;
    for (const BitIndex bit : gate.conditions) wires += nameOf(bit);
    for (const QubitIndex qubit : gate.controls) wires += nameOf(qubit);
    for (const QubitIndex qubit : gate.targets) wires += nameOf(qubit);
    seen.add(gate.written, wires);
  }
  void measure(const MeasureOperation& measurement) override {
    endsMeasuredQubit_ = measurement.replacesQubit;
    if (measurement.replacesQubit) seen.gates.pop_back();
    seen.add(measurement.replacesQubit ? GateKind::Meas : GateKind::MeasInto,
             nameOf(measurement.qubit) + nameOf(measurement.bit));
  }
  void opaque(const OpaqueOperation& /*circuit*/) override { FAIL() << "the core has no opaque gates"; }
  bool dynlift(BitIndex /*bit*/, bool planned) override { return planned; }
  void result(std::span<const PhysicalWire> wires) override {
    for (const PhysicalWire wire : wires) seen.result += nameOf(wire);
  }

  Behaviour seen;

 private:
  std::string& nameOf(PhysicalWire wire) { return names_[{wire.kind, wire.index}]; }
  std::string& nameOf(QubitIndex qubit) {
    return names_[{WireKind::Qubit, static_cast<std::uint32_t>(qubit)}];
  }
  std::string& nameOf(BitIndex bit) { return names_[{WireKind::Bit, static_cast<std::uint32_t>(bit)}]; }

  std::map<std::pair<WireKind, std::uint32_t>, std::string> names_;
  bool endsMeasuredQubit_ = false;
};

Behaviour onSubstitutionMachine(Configuration start) {
  Behaviour seen;
  MachineState state{std::move(start)};
  while (const std::optional<Rule> rule = machineStep(state)) seen.rules.push_back(nameOf(*rule));
  applyIfCircuit(state.configuration);
  std::map<Label, std::string> names;
  for (const Label& input : state.configuration.circuit.inputs) names[input] = seen.newInput();
  for (const Gate& gate : state.configuration.circuit.gates) {
    std::string wires;
    for (const Label& input : gate.inputs) wires += names.at(input);
    const bool keepsWires = infoOf(gate.kind).input == infoOf(gate.kind).output;
    for (std::size_t i = 0; i < gate.outputs.size(); ++i) {
      names[gate.outputs[i]] = keepsWires ? names.at(gate.inputs[i]) : seen.newWire();
      if (!keepsWires) wires += names[gate.outputs[i]];
    }
    seen.add(gate.kind, wires);
  }
  const Labels outputs = labelsOf(state.configuration.term).value();
  for (const Label& output : outputs) seen.result += names.at(output);
  return seen;
}

void expectSame(const Behaviour& one, const Behaviour& other) {
  EXPECT_EQ(one.rules, other.rules);
  EXPECT_EQ(one.gates, other.gates);
  EXPECT_EQ(one.result, other.result);
}

/// Compares the fast machine with the reference semantics, and gives what it did.
Behaviour expectAgreementOn(const Program& program) {
  if (program.hasErrors()) throw std::invalid_argument(program.diagnostics().front().message);
  const core::Definition& main = *program.find("main");
  FastRun fast;
  const RunResult expected = pqm::runEntry(main.entry.value(), {}, {&fast, &fast});
  EXPECT_EQ(expected.ending, RunResult::Ending::Finished);
  expectSame(fast.seen, onSubstitutionMachine(configurationOf(main)));
  for (const Semantics semantics : kAllSemantics) {
    const Measurements costs = runEntry(semantics, main, kFuelToConverge).costs;
    EXPECT_EQ(costs.metrics, expected.costs.metrics);
    EXPECT_TRUE(costs.gates == expected.costs.gates);
    EXPECT_EQ(costs.reusesQubits, expected.costs.reusesQubits);
  }
  return fast.seen;
}

Program load(const std::string& source) { return Program::fromText("test.pqm", source, Language::Pqm); }

TEST(FastMachine, FollowsTheSubstitutionMachineOnGeneratedPrograms) {
  int withFlatTriples = 0;
  int withDefinitions = 0;
  for (std::uint64_t seed = 0; seed < 500 && !HasFailure(); ++seed) {
    const TypedProgram generated = TypedGenerator::program(testing::Seed{seed});
    const std::string source = SourceWriter::sourceOf(generated, testing::Seed{seed});
    SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + source);
    // The generated term has not been through the reader, so a fault of that cannot hide on both sides.
    Configuration start{{}, generated.term};
    if (generated.type.kind == Type::Kind::Function) {
      start.term = Term(App{start.term, addInputs(start.circuit, layoutOf(generated.type.parts[0]))});
    }
    expectSame(expectAgreementOn(load(source)), onSubstitutionMachine(start));
    withFlatTriples +=
        ::testing::Value(source, ::testing::ContainsRegex("let \\(x[0-9]+: \\w+, x[0-9]+: \\w+, x")) ? 1 : 0;
    withDefinitions += source.starts_with("def d0") ? 1 : 0;
  }
  EXPECT_GE(withFlatTriples, 10);
  EXPECT_GE(withDefinitions, 250);
}

TEST(FastMachine, FollowsItOnWrittenPrograms) {
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator(PQM_SOURCE_DIR "/tests/programs/core")) {
    SCOPED_TRACE(file.path());
    expectAgreementOn(Program::fromFile(file.path(), Language::Pqm));
    ++files;
  }
  EXPECT_GE(files, 8);
  expectAgreementOn(load("def main(a: Qubit)(b: Qubit) = { H(a); CNOT(a, b); b = { T(b); b }; (b, a) }"));
}

TEST(ReferenceRun, NamesWhatIsOutsideTheCore) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"def main(q: Qubit) = { for _ in 0..2 { H(q); } q }", "a `for` loop"},
      {"def main(q: Qubit) = if true then q else H(q)", "a branch"},
      {"def main(q: Qubit) = case q { p => p }", "`case`"},
      {"def main(q: Qubit) = R(2)(q)", "the gate family `R`"},
      {"def main(q: Qubit) = [q]", "a list"},
      {"def main = box[Qubit[2]] lift \\qs. qs", "a list"},
      {"def main = inverse(T)", "`inverse`"},
      {"def main(b: Bit) = dynlift(b)", "`dynlift`"},
      {"def main = let n = 3 in ()", "a number"},
      {"def main(n: Nat) = ()", "the parameter `n`"},
      {"def main(a: Qubit, b: Qubit) = (b, a)", "the pattern `(a: Qubit, b: Qubit)`"},
      {"def main(q: Qubit) = let ((a, b), c) = ((q, ()), ()) in a", "the pattern `(a, b)`"},
      {"def main(q: Qubit) = { Discard(q); }", "a statement that binds nothing"},
      {"def f(q: Qubit) : Qubit = f(q) def main(q: Qubit) = f(q)", "the recursion of `f`"},
      {"gate G : Circ(Qubit, Qubit) def main = G", "a `gate` item"}};
  for (const auto& [source, construct] : cases) {
    const Program program = load(source);
    ASSERT_FALSE(program.hasErrors()) << source;
    try {
      runEntry(Semantics::Machine, *program.find("main"), kFuelToConverge);
      ADD_FAILURE() << source;
    } catch (const DiagnosticError& error) {
      EXPECT_EQ(error.diagnostic().code, Code::Unsupported);
      EXPECT_THAT(error.what(), HasSubstr(construct));
      EXPECT_NE(error.diagnostic().span.file, nullptr) << source;
    }
  }
}

}  // namespace
}  // namespace pqm::reference
