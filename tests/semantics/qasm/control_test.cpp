// What the loops, branches and subroutines of OpenQASM 3 do when they run.

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

using testing::IsEmpty;

RunInputs answering(std::vector<bool> outcomes) { return {.outcomes = std::move(outcomes)}; }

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
  EXPECT_EQ(valueAfter("def f(mutable array[int, 2] a, readonly array[int, 2] b) { a[0] = b[1]; }"
                       "array[int, 4] m = {1, 2, 3, 4}; f(m[0:1], m[-2:-1]);",
                       "m[0]"),
            4);
  EXPECT_EQ(
      depthOf(three("def f(qubit[2] r) { cx r[0], r[1]; } qubit[3] q; f(q[0:1]); f(q[{2, 1}]); h q[2];")), 3);
}

TEST(QasmSubroutines, SeeWhatAnotherArgumentDoesToTheirArray) {
  const std::string declarations = R"(
      def bump(mutable array[int, 1] a) -> int { a[0] = 5; return 0; }
      def first(readonly array[int, 1] a, int k) -> int { return a[0]; }
      def next(mutable array[int, 1] a, int k) { a[0] += 1; }
      def both(mutable array[int, 1] i, mutable array[int, 1] row) { i[0] = 1; row[0] = 5; }
      array[int, 1] a; array[int, 2, 1] m;)";
  EXPECT_EQ(valueAfter(declarations, "first(a, bump(a))"), 5);
  EXPECT_EQ(valueAfter(declarations, "first(m[1], 1 + bump(m[1]))"), 5);
  EXPECT_EQ(valueAfter(declarations + "next(a, bump(a));", "a[0]"), 6);
  EXPECT_EQ(valueAfter(declarations + "both(a, m[a[0]]);", "m[0][0] - m[1][0]"), 5);
  EXPECT_EQ(valueAfter(declarations + "next(m[a[0]], bump(a));", "m[0][0]"), 1);
}

TEST(QasmSubroutines, CopyBitsOnlyIfTheirArgumentsMayOverlap) {
  const std::map<std::string, int> bits{{"f(c[0], c[1], q[0]);", 4},
                                        {"g(c[0:1], c[{3, 2}]);", 4},
                                        {"if (c[2]) f(c[0], c[-1], q[0]);", 4},
                                        {"f(c[1], c[-3], q[0]);", 5},
                                        {"g(c[0:1], c[1:2]);", 6}};
  for (const auto& [call, expected] : bits) {
    const std::string source = three(R"(def f(bit a, bit b, qubit r) { if (a) x r; if (b) z r; }
        def g(bit[2] a, bit[2] b) { } qubit[4] q; bit[4] c = measure q;)" +
                                     call);
    EXPECT_EQ(runQasm(source)["bits"], expected) << call;
  }
}

TEST(QasmSubroutines, ReturnMeasuredBitsFromInsideAWhile) {
  for (const char* body :
       {"bit b; while (true) { b = measure r; if (b) return b; } return 0;",
        "while (true) { bit b = measure r; if (b) return b; }",
        "bit b; while (!b) { b = measure r; } bit z; while (true) { if (z) return z; return b; }"}) {
    const MainRun run = runQasm(three("def f(qubit r) -> bit {" + std::string(body) +
                                      "} qubit[2] q; bit c = f(q[0]); if (c) { t q[1]; } else { h q[1]; }"),
                                answering({false, true}));
    EXPECT_EQ(run.gates(), (Counts{{"MeasInto", 2}, {"T", 1}})) << body;
    EXPECT_GE(run["depth"], 3) << body;
  }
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

TEST(QasmMeasurements, UnderASignedCastMatchTheConstantThatTheySpell) {
  for (const char* test :
       {"if (int[2](c) == 3) { t q[0]; } else { h q[0]; }", "if (int[2](c) in {2, 3}) t q[0];",
        "switch (int[2](c)) { case 3 { t q[0]; } }", "switch (int[2](c)) { case -1 { t q[0]; } }"}) {
    const std::string source = three("qubit[2] q; bit[2] c = measure q;" + std::string(test));
    EXPECT_EQ(gatesOf(source, answering({true, true}))["T"], 1) << test;
    EXPECT_EQ(gatesOf(source, answering({true, false}))["T"], 0) << test;
  }
}

TEST(QasmMeasurements, OfARegisterAreDecidedOnceByAConditionOfVersion3) {
  const std::string source = three("qubit[2] q; bit[2] c; if (c == 0) c = measure q;");
  EXPECT_EQ(runQasm(source)->outcomes.size(), 2);
  EXPECT_THAT(runQasm(two("qreg q[2]; creg c[2]; if (c == 0) measure q -> c;"))->outcomes, IsEmpty());
}

}  // namespace
}  // namespace pqm::test
