// What the modifiers, slices, classical values and control flow of OpenQASM 3 do when they run.

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

using testing::IsEmpty;

RunInputs answering(std::vector<bool> outcomes) { return {.outcomes = std::move(outcomes)}; }

TEST(QasmModifiers, RenameAndRepeatTheGatesUnderThem) {
  const std::map<std::string, Counts> cases{
      {"ctrl @ x a, b", {{"CNOT", 1}}},
      {"ctrl(2) @ z a, b, c", {{"CCZ", 1}}},
      {"negctrl @ ctrl @ x a, b, c", {{"Toffoli", 1}, {"X", 2}}},
      {"inv @ g a, b", {{"Tdg", 1}, {"CNOT", 1}}},
      {"ctrl @ pow(3) @ g c, a, b", {{"CT", 3}, {"Toffoli", 3}}},
      {"pow(-2) @ inv @ s a", {{"S", 2}}},
      {"pow(0) @ h a", {}},
      {"pow(0.5) @ s a; pow(1/2) @ x a; pow(0.3) @ rx(1) a", {{"T", 1}, {"SX", 1}, {"Rx", 1}}},
      {"gphase(1); turn a", {}},
      {"ctrl @ gphase(1) a; ctrl @ turn b, a", {{"Phase", 2}}}};
  for (const auto& [statement, counts] : cases) {
    EXPECT_EQ(
        gatesOf(three("gate g a, b { t a; cx a, b; } gate turn a { gphase(1); } qubit a; qubit b; qubit c; " +
                      statement + ";")),
        counts)
        << statement;
  }
}

TEST(QasmSlices, PickJustTheirQubits) {
  const std::map<std::string, std::vector<int>> picked{{"q[1:3]", {1, 2, 3}}, {"q[0:2:5]", {0, 2, 4}},
                                                       {"q[4:-3:0]", {4, 1}}, {"q[-2:-1]", {4, 5}},
                                                       {"q[3:]", {3, 4, 5}},  {"q[2:1]", {}},
                                                       {"q[{5, 0}]", {5, 0}}, {"q[1:4][1:2]", {2, 3}},
                                                       {"q[3:-2]", {3, 4}},   {"q[4:5] ++ q[0]", {4, 5, 0}}};
  for (const auto& [slice, qubits] : picked) {
    const std::string alias = "qubit[6] q; let r = " + slice + "; ";
    EXPECT_EQ(runQasm(three(alias + "h r;"))["gates"], qubits.size()) << slice;
    // Two gates are in a row just if they are on one qubit.
    for (std::size_t i = 0; i < qubits.size(); ++i) {
      EXPECT_EQ(
          depthOf(three(alias + "h r[" + std::to_string(i) + "]; h q[" + std::to_string(qubits[i]) + "];")),
          2)
          << slice << " at " << i;
    }
  }
}

/// The value of an integer expression after some statements, read off the gates that it repeats.
mpz_class valueAfter(const std::string& statements, const std::string& expression,
                     const RunInputs& inputs = {}) {
  Counts counts =
      gatesOf(three("qubit probe; " + statements + " pow(" + expression + ") @ s probe;"), inputs);
  return counts["S"] - counts["Sdg"];
}

TEST(QasmIntegers, ComputeAsInCWhetherConstantOrNot) {
  for (const int a : {-7, -1, 0, 5}) {
    for (const int b : {-3, 2}) {
      const std::map<std::string, int> values{{"a + b * 2", a + b * 2},
                                              {"a / b", a / b},
                                              {"a % b", a % b},
                                              {"a & b", a & b},
                                              {"a | b", a | b},
                                              {"a ^ b", a ^ b},
                                              {"~a", ~a},
                                              {"a >> 1", a >> 1},
                                              {"a << 2", a * 4},
                                              {"-a ** 3", -a * a * a},
                                              {"a < b || a == 5", a < b || a == 5},
                                              {"a in {b - 4, 0}", a == b - 4 || a == 0},
                                              {"uint[3](a)", a & 7},
                                              {"int[3](a)", ((a + 4) & 7) - 4},
                                              {"popcount(uint[2](a))", (a & 1) + ((a >> 1) & 1)}};
      const std::string constants =
          "const int a = " + std::to_string(a) + "; const int b = " + std::to_string(b) + ";";
      for (const auto& [expression, value] : values) {
        SCOPED_TRACE(constants + expression);
        EXPECT_EQ(valueAfter(constants, expression), value);
        EXPECT_EQ(valueAfter("input int x; input int y; int a = x - 7; int b = y - 7;", expression,
                             at({a + 7, b + 7})),
                  value);
      }
    }
  }
}

TEST(QasmValues, HaveBitsAndElements) {
  EXPECT_EQ(valueAfter("", "0x1f + 0b1_0 + 0o7"), 40);
  EXPECT_EQ(valueAfter("uint[4] k = 15; k += 2;", "k"), 1);
  EXPECT_EQ(valueAfter("uint[8] k = 1; k[4:5] = \"10\";", "k"), 33);
  EXPECT_EQ(valueAfter("bit[4] c = \"1001\"; c = rotl(c, 1);", "int(c)"), 3);
  EXPECT_EQ(
      valueAfter("array[int, 2, 2] m = {{1, 2}, {3, 4}}; m[0] = m[1]; m[1, -1] = -9;", "m[0, 1] + m[1][1]"),
      -5);
  EXPECT_EQ(valueAfter("", "int(floor(pi / 4 * sqrt(64)))"), 6);
  EXPECT_EQ(gatesOf(three("complex[float[64]] z = 1 + 2.5 im; qubit q; rz(real(z * z)) q;")),
            (Counts{{"Rz", 1}}));
}

TEST(QasmControl, LoopsIncludeBothEndsAndObeyJumps) {
  const std::map<std::string, int> totals{
      {"for int i in [1:4] k += i;", 10},
      {"for int i in [4:1] k += 1;", 0},
      {"for int i in [3:-2:-3] k += i * i;", 20},
      {"for int i in {2, -7} k += i;", -5},
      {"for int i in [1:3] { i += 10; k += 1; }", 3},
      {"for int i in [1:9] { if (i == 2) continue; if (i == 5) break; k += i; }", 8},
      {"for int i in [1:3] { for int j in [1:3] { if (j > i) break; k += 1; } k += 10; }", 36},
      {"while (k < 20) { k += 3; if (k % 2 == 1) continue; k += 1; }", 23},
      {"bit[3] c = \"101\"; for bit b in c k += b;", 2},
      {"switch (k - 1) { case 0 { k = 1; } case 3, -1 { k = 2; } default { k = 3; } }", 2},
      {"{ int k = 5; k += 1; } k += 1;", 1},
      {"k = 4; if (k > 3) end;", 0}};
  for (const auto& [statements, total] : totals)
    EXPECT_EQ(valueAfter("int k = 0; " + statements, "k"), total) << statements;
}

TEST(QasmSubroutines, TakeValuesAndReferences) {
  EXPECT_EQ(valueAfter("def f(int n) -> int { if (n < 2) return 1; return n * f(n - 1); }", "f(4)"), 24);
  EXPECT_EQ(valueAfter("def f(int n) { n = 9; } int k = 2; f(k);", "k"), 2);
  EXPECT_EQ(
      valueAfter("def f(mutable array[int, #dim = 1] a) { a[0] = sizeof(a); } array[int, 4] m; f(m[1:3]);",
                 "m[1]"),
      3);
  EXPECT_EQ(
      depthOf(three("def f(qubit[2] r) { cx r[0], r[1]; } qubit[3] q; f(q[0:1]); f(q[{2, 1}]); h q[2];")), 3);
}

TEST(QasmMeasurements, DecideBranchesByTheirOutcomes) {
  const std::string branch = three("qubit q; bit c = measure q; if (c) { x q; } else { h q; h q; }");
  EXPECT_EQ(gatesOf(branch, answering({true})), (Counts{{"MeasInto", 1}, {"X", 1}}));
  EXPECT_EQ(gatesOf(branch, answering({false})), (Counts{{"MeasInto", 1}, {"H", 2}}));
  EXPECT_EQ(gatesOf(three("qubit q; bit c = 1; while (c) { h q; c = measure q; }"), answering({true, true})),
            (Counts{{"MeasInto", 3}, {"H", 3}}));
  EXPECT_EQ(valueAfter("def read(qubit[3] r) -> bit[3] { return measure r; } qubit[3] q; bit[3] c = read(q);",
                       "int(c)", answering({true, true, false})),
            3);
}

TEST(QasmMeasurements, OfARegisterAreDecidedOnceByAConditionOfVersion3) {
  const std::string source = three("qubit[2] q; bit[2] c; if (c == 0) c = measure q;");
  EXPECT_EQ(runQasm(source)->outcomes.size(), 2);
  EXPECT_THAT(runQasm(two("qreg q[2]; creg c[2]; if (c == 0) measure q -> c;"))->outcomes, IsEmpty());
}

TEST(QasmInputs, AreParametersWithinTheirTypes) {
  const Program program = loadText(
      three("input uint[4] n; input bool b; input array[angle, 2] t0; qubit[n - 2] q;"), Language::Qasm);
  const core::Definition& main = *program.find("main");
  EXPECT_THAT(parameterNames(main), testing::ElementsAre("n", "b", "t0_0", "t0_1"));
  EXPECT_THAT(main.entry->requirements, testing::ElementsAre("n < 2^4", "n >= 2"));
}

TEST(QasmInputs, AreRequiredToGiveSizesThatDoNotFault) {
  const auto requirementsOf = [](std::string_view declarations) {
    const Program program = loadText(three("input int n; " + std::string(declarations)), Language::Qasm);
    return program.find("main")->entry->requirements;
  };
  EXPECT_THAT(requirementsOf("const int m = n / 2 + 2**n; qubit[m] q;"), IsEmpty());
  for (const char* constant : {"const int[8] m = 2 * n;", "const uint m = n - 3;", "const int m = 8 / n;"}) {
    EXPECT_THAT(requirementsOf(constant + std::string("qubit[m] q;")),
                testing::ElementsAre("m is computed without a fault"));
  }
  EXPECT_THAT(requirementsOf("input bit[n - 1] s; qubit q;"),
              testing::Contains("bit[n - 1] is computed without a fault"));
}

}  // namespace
}  // namespace pqm::test
