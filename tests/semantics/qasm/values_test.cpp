// The classical values of OpenQASM 3, its inputs, and the sizes that are made of them.

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

using testing::IsEmpty;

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

TEST(QasmValues, TakeANegativePowerAsAFractionWhereARealIsWanted) {
  for (const char* statement :
       {"th = pi * 2**-k;", "th = 2**-k;", "th *= 2**-k;", "all[1] = 2**-k;", "th = pow(2, -k);",
        "rz(arcsin(2**-k)) q;", "rz(mod(2**-k, 1)) q;", "extern e(float); e(2**-k);"}) {
    EXPECT_FALSE(
        runQasm(three("input int k; qubit q; float th; array[angle, 2] all;" + std::string(statement)),
                at({3}))
            ->problem)
        << statement;
  }
  EXPECT_EQ(valueAfter("", "int(2**-2 * 12.0) + int(2**-3 < 0.2) + int(1 / sqrt(2**-4))"), 8);
  EXPECT_TRUE(runQasm(three("qubit q; int k; k = 2**-1;"))->problem);
}

TEST(QasmValues, KeepAWidthOnlyIfBothOperandsHaveOne) {
  EXPECT_EQ(valueAfter("uint[4] a = 9;", "(a ^ 1) << 1"), 16);
  EXPECT_EQ(valueAfter("uint[4] a = 9;", "(a ^ uint[4](1)) << 1"), 0);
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

TEST(QasmSizes, AreThoseThatTheProgramComputes) {
  // At n = 3, with the other inputs 0.
  const std::map<std::string, int> qubits{
      {"qubit[n] q; qubit[sizeof(q)] r;", 6},
      {"qubit[n + 1] q; const int m = sizeof(q); qubit[2 * m] r; qubit[sizeof(r) + sizeof(q)] s;", 24},
      {"qubit[4] q; let r = q[0:1]; qubit[n * sizeof(r)] s;", 10},
      {"const int m = n + 1; qubit[1 + int(a > 0 && m > 2)] q; qubit[m] r;", 5},
      {"const int m = n + int(tau); float tau = 1; qubit[m + int(tau)] q;", 10},
      {"int k = n; int m = k; k = 1; qubit[m] q;", 3}};
  for (const auto& [statements, expected] : qubits) {
    const std::string source = three("input int n; input int a; input int b; input int c;" + statements);
    EXPECT_EQ(runQasm(source, at({3, 0, 0, 0}))["qubits"], expected) << statements;
  }
}

}  // namespace
}  // namespace pqm::test
