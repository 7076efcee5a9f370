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
      {"const int k = 2; pow(1/k) @ x a; pow(-(1/2)) @ x a; pow(5/k) @ h a",
       {{"SX", 1}, {"SXdg", 1}, {"H", 2}}},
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

TEST(QasmSlices, CountANegativeEndFromTheEndHoweverItIsWritten) {
  const std::map<std::string, int> lengths{
      {"0:last", 6},       {"0:last-1", 5},   {"0:2*last", 5},    {"0:-two", 5},   {"0:-zero-1", 6},
      {"0:-zero", 1},      {"1:changed", 5},  {"-two:", 2},       {"last:", 1},    {"zero-2:", 2},
      {"-two:last", 2},    {"-two:1", 4},     {"last:last:0", 6}, {"-two:-1:", 5}, {":-1:-two", 2},
      {"1:two:last", 3},   {"0:ends[1]", 4},  {"0:back()", 3},    {"0:zero-1", 0}, {"0:before", 0},
      {"0:2*(zero-1)", 0}, {"zero-1:-1:0", 0}};
  const std::string rest = R"(const int last = -two / 2; const int before = zero - 1; int changed = zero - 3;
      changed += 2; array[int, 2] ends = {0, -3}; def back() -> int { return -4; } qubit[6] q; )";
  for (const auto& [range, length] : lengths) {
    const std::string slice = rest + "t q[" + range + "];";
    EXPECT_EQ(runQasm(three("const int zero = 0; const int two = 2;" + slice))["gates"], length) << range;
    EXPECT_EQ(runQasm(three("input int zero; input int two;" + slice), at({0, 2}))["gates"], length) << range;
  }
  for (const char* slice : {"t q[-k:];", "t q[-k:-1:0];", "t q[:-1:-k];"})
    EXPECT_TRUE(runQasm(three("input int k; qubit[6] q;" + std::string(slice)), at({7}))->problem) << slice;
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

TEST(QasmValues, KeepAWidthThatIsAnInput) {
  const std::string declarations = R"(
      const uint[w] c = 1; const uint[w + 0] d = 3; const array[uint[w], 2] shared = {1, 2};
      array[uint[w], 3] own = {1, 2, 3};
      def inner() -> int { return ~b; }
      def one() -> uint[w] { return 1; }
      def sized(int n) -> uint[n] { return 1; }
      def first(readonly array[uint[w], #dim = 1] a) -> int { return ~a[0]; }
      def flip(mutable array[uint[w], 2] a) -> uint[w] { a[0] = ~a[0]; return 0; })";
  const std::map<std::string, int> values{{"~b", 2},
                                          {"b << 1", 2},
                                          {"b[-1]", 1},
                                          {"rotl(b, 1)", 3},
                                          {"~c", 6},
                                          {"~(b & d)", 6},
                                          {"~shared[1]", 5},
                                          {"~own[1:2][0]", 5},
                                          {"inner()", 2},
                                          {"~one()", 6},
                                          {"~sized(4)", 14},
                                          {"first(own[1:2])", 5},
                                          {"~flip(own[0:1]) + own[0]", 13}};
  for (const auto& [expression, value] : values) {
    SCOPED_TRACE(expression);
    EXPECT_EQ(valueAfter("const int w = 3; const uint[w] b = 5;" + declarations, expression), value);
    EXPECT_EQ(valueAfter("input int w; input uint[w] b;" + declarations, expression, at({3, 5})), value);
  }
}

TEST(QasmValues, FaultBeyondAWidthThatIsAnInput) {
  const std::map<std::string, long> fittingWidths{
      {"if (b[70]) t q;", 71},
      {"array[uint[5], 1] five; array[uint[w], 1] a = five;", 5},
      {"def f(readonly array[uint[w], 1] a) { } array[uint[5], 1] five; f(five);", 5}};
  for (const auto& [statements, width] : fittingWidths) {
    const std::string source = three("input int w; input uint[w] b; qubit q;" + statements);
    EXPECT_TRUE(runQasm(source, at({3, 4}))->problem) << statements;
    EXPECT_FALSE(runQasm(source, at({width, 4}))->problem) << statements;
  }
}

TEST(QasmValues, KeepTheirSignAndTheirOtherBitsWhenOneIsSet) {
  EXPECT_EQ(valueAfter("int k = -2; k[0] = 1;", "k"), -1);
  EXPECT_EQ(valueAfter("int k = -1; k[1:2] = \"00\";", "k"), -7);
  EXPECT_EQ(valueAfter("array[int, 1] a = {-4}; a[0][1] = 1;", "a[0]"), -2);
  EXPECT_EQ(valueAfter("int k = 0; k[63] = 1;", "k / 2**62"), -2);
  EXPECT_EQ(valueAfter("int k = 2**63; k[0] = 1;", "k - 2**63"), 1);
  EXPECT_EQ(valueAfter("uint k = 2**70; k[1] = 1;", "k - 2**70"), 2);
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

std::vector<std::string> requirementsOf(std::string_view statements) {
  const Program program = loadText(three("input int n; " + std::string(statements)), Language::Qasm);
  return program.find("main")->entry->requirements;
}

TEST(QasmInputs, AreRequiredNotToBeNegativeIfTheyCouldBe) {
  using testing::ElementsAre;
  for (const char* statements :
       {"qubit q; if (n < 0) t q;", "qubit q; pow(n) @ t q;", "qubit[4] q; t q[n];", "qubit[n + 2] q;",
        "qubit[n * n] q;", "def f(qubit a) { switch (n) { case -1 { t a; } } } qubit q; f(q);",
        "const uint[3] m = n; qubit[m] q;"})
    EXPECT_THAT(requirementsOf(statements), ElementsAre("n >= 0")) << statements;
  EXPECT_THAT(requirementsOf("input int[4] k; input array[int, 2] a; qubit[n] q; pow(k + a[0]) @ t q;"),
              ElementsAre("k >= 0", "k < 2^3", "a_0 >= 0", "a_1 >= 0"));
  for (const char* statements :
       {"qubit q;", "qubit[n] q; if (n > 2) t q[n - 1];", "qubit[2 * n + 2] q;", "qubit[2**n] q;",
        "bit[n] c;", "const int m = 3 * n; qubit[m] q;", "input uint k; qubit q; pow(k) @ t q;"})
    EXPECT_THAT(requirementsOf(statements), IsEmpty()) << statements;
}

TEST(QasmInputs, AreRequiredToGiveSizesThatDoNotFault) {
  EXPECT_THAT(requirementsOf("const int m = n / 2 + 2**n; qubit[m] q;"), IsEmpty());
  EXPECT_THAT(requirementsOf("const int m = 8 / n; qubit[m] q;"),
              testing::ElementsAre("n >= 0", "m is computed without a fault"));
  for (const char* constant : {"const int[8] m = 2 * n;", "const uint m = n - 3;"}) {
    EXPECT_THAT(requirementsOf(constant + std::string("qubit[m] q;")),
                testing::ElementsAre("m is computed without a fault"));
  }
  EXPECT_THAT(requirementsOf("input bit[n - 1] s; qubit q;"),
              testing::Contains("bit[n - 1] is computed without a fault"));
}

}  // namespace
}  // namespace pqm::test
