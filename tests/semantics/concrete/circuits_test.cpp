#include <algorithm>
#include <array>
#include <numeric>
#include <random>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/semantics/concrete/run_source.hpp"

namespace pqm::test {
namespace {

using enum RunResult::Ending;
using GateCounts = std::map<std::string, mpz_class>;

/// Random boxes that apply each other, plain, inverted and controlled, and the same gates written out.
class NestedBoxes {
 public:
  explicit NestedBoxes(unsigned seed) : random_(seed) {
    for (std::size_t level = 0; level < kLevels; ++level) addBox(level);
  }

  std::string boxed() const {
    return fmt::format("def main(qs: Qubit[{}]) = {{\n{}{}qs }}", widthOf(kLevels - 1), boxes_,
                       fmt::format("c{}(qs);\n", kLevels - 1));
  }

  std::string writtenOut() const {
    std::string body;
    for (const Operation& operation : bodies_.back()) body += spell(operation);
    return fmt::format("def main(qs: Qubit[{}]) = {{\n{}qs }}", widthOf(kLevels - 1), body);
  }

 private:
  static constexpr std::size_t kLevels = 4;

  /// A one-qubit gate on the last wire, controlled by the others. A `Renew` ends that wire and starts
  /// another.
  struct Operation {
    std::string gate;
    std::vector<std::size_t> wires;
  };

  static std::size_t widthOf(std::size_t level) { return level + 2; }

  static std::string spell(const Operation& operation) {
    if (operation.gate == "Renew") {
      return fmt::format("(\\q. {{ Term0(q); Init0() }})(qs[{}]);\n", operation.wires.back());
    }
    std::string circuit = operation.gate;
    std::string places = fmt::format("qs[{}]", operation.wires.back());
    for (std::size_t i = 0; i + 1 < operation.wires.size(); ++i) {
      circuit = fmt::format("controlled({})", circuit);
      places = fmt::format("qs[{}], {}", operation.wires[i], places);
    }
    return fmt::format("{}({});\n", circuit, places);
  }

  std::vector<std::size_t> shuffledWires(std::size_t level) {
    std::vector<std::size_t> wires(widthOf(level));
    std::iota(wires.begin(), wires.end(), 0);
    for (std::size_t i = 1; i < wires.size(); ++i) std::swap(wires[i], wires[random_() % (i + 1)]);
    return wires;
  }

  std::string addGate(std::size_t level) {
    const std::array<std::string, 5> gates{"X", "T", "Tdg", "H", "Renew"};
    Operation operation{gates[random_() % gates.size()], shuffledWires(level)};
    operation.wires.resize(operation.gate == "X" ? 2 : 1);
    bodies_[level].push_back(operation);
    return spell(operation);
  }

  /// Applies the box one level down, which leaves one wire over for a control.
  std::string addApplication(std::size_t level) {
    const bool inverted = random_() % 2 == 0;
    const bool controlled = random_() % 4 == 0;
    const std::vector<std::size_t> wires = shuffledWires(level);
    std::vector<Operation> operations = bodies_[level - 1];
    if (inverted) std::reverse(operations.begin(), operations.end());
    for (Operation& operation : operations) {
      if (inverted && operation.gate.starts_with('T')) operation.gate = operation.gate == "T" ? "Tdg" : "T";
      for (std::size_t& wire : operation.wires) wire = wires[wire];
      if (controlled) operation.wires.insert(operation.wires.begin(), wires.back());
      bodies_[level].push_back(operation);
    }
    std::string places;
    for (std::size_t i = 0; i + 1 < wires.size(); ++i) places += fmt::format("qs[{}],", wires[i]);
    const std::string circuit =
        inverted ? fmt::format("inverse(c{})", level - 1) : fmt::format("c{}", level - 1);
    return controlled ? fmt::format("controlled({})(qs[{}], [{}]);\n", circuit, wires.back(), places)
                      : fmt::format("{}([{}]);\n", circuit, places);
  }

  void addBox(std::size_t level) {
    bodies_.emplace_back();
    std::string body;
    for (int i = 0; i < 7; ++i)
      body += level > 0 && random_() % 5 != 0 ? addApplication(level) : addGate(level);
    boxes_ +=
        fmt::format("let c{} = box[Qubit[{}]] (lift \\qs. {{\n{}qs }});\n", level, widthOf(level), body);
  }

  std::mt19937 random_;
  std::string boxes_;
  std::vector<std::vector<Operation>> bodies_;
};

TEST(Boxes, CostWhatTheirGatesCostWrittenOut) {
  for (unsigned seed = 0; seed < 25; ++seed) {
    const NestedBoxes program(seed);
    const MainRun boxed = runSource(program.boxed());
    const MainRun writtenOut = runSource(program.writtenOut());
    for (const char* metric : {"qubits", "width", "gates", "t_count", "toffoli_count", "depth", "t_depth"}) {
      EXPECT_EQ(boxed[metric], writtenOut[metric]) << metric << " with seed " << seed;
    }
    EXPECT_EQ(boxed.gates(), writtenOut.gates()) << "seed " << seed;
  }
}

TEST(Boxes, AreNotUnrolled) {
  const MainRun run = runFile("higher/boxed_doubling.pqm", at({300}));
  EXPECT_EQ(run["gates"], twoTo(300));
  EXPECT_EQ(run["depth"], twoTo(300));
  EXPECT_EQ(run["t_depth"], twoTo(300));
}

TEST(Boxes, OverlapInDepthWhereTheirWiresAllow) {
  const MainRun run = runSource(R"(
    def main(k: Nat)(qs: Qubit[n]) = {
      let c = box[Qubit[n]] (lift \xs. { for i in 1..n { CNOT(xs[i-1], xs[i]); } xs });
      for _ in 0..k { c = box[Qubit[n]] (lift \xs. c(c(xs))); }
      c(qs)
    })",
                                at({100, 8}));
  EXPECT_EQ(run["gates"], 7 * twoTo(100));
  EXPECT_EQ(run["depth"], 7 + 2 * (twoTo(100) - 1));
}

TEST(Boxes, NestToAnyDepth) {
  const MainRun run = runSource(R"(
    def main(k: Nat) = { let c = H; for _ in 0..k { c = box[Qubit] (lift \q. T(c(q))); } c })",
                                at({200'000}));
  EXPECT_EQ(run["depth"], 200'001);
}

TEST(Boxes, HaveTheirInputsAliveFromTheStart) {
  const MainRun run = runSource(R"(def main = box[Qubit] (lift { Discard(Init0()); \q. q }))");
  EXPECT_EQ(run["qubits"], 2);
}

TEST(Boxes, ThatChangeTheirInterfaceInvert) {
  const MainRun run = runSource(R"(
    def main(a: Qubit, b: Qubit) = inverse(box[Qubit] (lift \q. CNOT(T(q), S(Init0()))))(a, H(b)))");
  EXPECT_EQ(run.gates(), (GateCounts{{"CNOT", 1}, {"H", 1}, {"Sdg", 1}, {"Tdg", 1}}));
  EXPECT_EQ(run["qubits"], 2);
  EXPECT_EQ(run["depth"], 3);
}

TEST(Controls, RenamePredefinedGates) {
  EXPECT_EQ(runSource("def main = controlled(controlled(X))").gates(), (GateCounts{{"Toffoli", 1}}));
  EXPECT_EQ(runSource("def main = controlled(CCZ)").gates(), (GateCounts{{"MCZ", 1}}));
  EXPECT_EQ(runSource("def main = inverse(controlled(CR(2)))").gates(), (GateCounts{{"CCRdg", 1}}));
}

TEST(Controls, ABitPutsGatesInARowAndKeepsTheirNames) {
  const MainRun run = runSource(R"(def main = conditional(box[Qubit[4]] (lift \qs. [T(q) for q in qs])))");
  EXPECT_EQ(run.gates(), (GateCounts{{"T", 4}}));
  EXPECT_EQ(run["t_depth"], 4);
  EXPECT_EQ(run["width"], 5);
}

TEST(Controls, NeedOnlyTheGatesToBeReversible) {
  EXPECT_EQ(runSource(R"(def main = controlled(box[Bit * Qubit] (lift \(b, q). (b, H(q)))))")["CH"], 1);
  EXPECT_EQ(runSource(R"(def main = inverse(conditional(box[Qubit] (lift \q. q))))")->ending, Finished);
  EXPECT_EQ(runSource("def main = inverse(conditional(H))")->ending, Faulted);
  EXPECT_EQ(runSource(R"(def main = inverse(box[Bit * Qubit] (lift \p. IfX(p))))")->ending, Faulted);
}

constexpr const char* kPart = R"(
  gate Part : Circ(Qubit[2], Qubit[2]) costs { T = 4, CNOT = 6, ancillas = 3, depth = 5, t_depth = 2 }
)";

TEST(GateItems, CostWhatTheyState) {
  const MainRun run = runSource(kPart + std::string("def main(a: Qubit, b: Qubit) = Part([T(a), b])"));
  EXPECT_EQ(run["qubits"], 5);
  EXPECT_EQ(run["gates"], 11);
  EXPECT_EQ(run["depth"], 6);
  EXPECT_EQ(run["t_depth"], 3);
}

TEST(GateItems, UnderAControlHaveTheirGatesInARow) {
  const MainRun controlled = runSource(kPart + std::string("def main = controlled(inverse(Part))"));
  EXPECT_EQ(controlled.gates(), (GateCounts{{"CTdg", 4}, {"Toffoli", 6}}));
  EXPECT_EQ(controlled["depth"], 10);
  EXPECT_EQ(controlled["t_depth"], 0);
  EXPECT_EQ(runSource(kPart + std::string("def main = conditional(Part)"))["t_depth"], 4);
}

TEST(GateItems, ThatListAMeasurementHaveNoInverse) {
  EXPECT_EQ(runSource("gate G : Circ(Qubit, Qubit) costs { Meas = 1 }\ndef main = inverse(G)")->ending,
            Faulted);
}

/// Runs a body over an unknown two-qubit circuit `c`, with the costs that are not given left unstated.
MainRun runWithUnknown(const std::string& body, const std::map<std::string, long>& costs) {
  Program program =
      Program::fromText("test.pqm", "def main(c: Circ(Qubit[2], Qubit[2])) = " + body, Language::Pqm);
  RunInputs inputs;
  for (const core::Parameter& parameter : program.find("main")->entry.value().parameters) {
    const auto given = costs.find(parameter.name);
    if (given == costs.end())
      inputs.unstatedCosts.push_back(static_cast<core::Slot>(inputs.parameters.size()));
    inputs.parameters.emplace_back(mpz_class(given == costs.end() ? 0 : given->second));
  }
  return {std::move(program), inputs};
}

TEST(UnknownCircuits, CountInTheMetricsAndHaveNoNames) {
  const std::map<std::string, long> costs{
      {"c_qubits", 7}, {"c_gates", 20}, {"c_t_count", 3}, {"c_rotations", 2}};
  const MainRun plain = runWithUnknown("c", costs);
  EXPECT_EQ(plain["width"], 7);
  EXPECT_EQ(plain["t_count"], 3);
  EXPECT_TRUE(plain.gates().empty());
  const MainRun controlled = runWithUnknown("controlled(c)", costs);
  EXPECT_EQ(controlled["qubits"], 8);
  EXPECT_EQ(controlled["depth"], 20);
  EXPECT_EQ(controlled["t_count"], 0);
  EXPECT_EQ(controlled["rotations"], 2);
}

TEST(UnknownCircuits, HaveTheLeastCostsThatFitThoseGiven) {
  const MainRun run = runWithUnknown("c", {{"c_t_depth", 3}, {"c_measurements", 1}});
  EXPECT_EQ(run["qubits"], 2);
  EXPECT_EQ(run["depth"], 3);
  EXPECT_EQ(run["gates"], 4);
  EXPECT_EQ(runWithUnknown("inverse(c)", {{"c_measurements", 1}})->ending, Faulted);
}

TEST(UnknownCircuits, WithImpossibleCostsAreOutsideTheDomain) {
  EXPECT_EQ(runWithUnknown("c", {{"c_qubits", 1}})->ending, OutsideDomain);
  EXPECT_EQ(runWithUnknown("c", {{"c_gates", 1}, {"c_depth", 2}})->ending, OutsideDomain);
  EXPECT_EQ(runWithUnknown("c", {{"c_qubits", 2}, {"c_bits", 1}, {"c_width", 4}})->ending, OutsideDomain);
}

}  // namespace
}  // namespace pqm::test
