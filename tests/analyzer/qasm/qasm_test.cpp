// The bounds, proofs and exports of OpenQASM programs.

#include <algorithm>
#include <map>

#include "tests/analyzer/analysis/claims.hpp"
#include "tests/support/random.hpp"

namespace pqm::cli_test {
namespace {

Answer analyzeQasm(const std::string& source, Words arguments = {}) {
  arguments.insert(arguments.end(), {"-", "--from", "qasm", "--json"});
  return invoke(arguments, source);
}

Answer analyzeVersion3(const std::string& body, const Words& arguments = {}) {
  return analyzeQasm("OPENQASM 3; include \"stdgates.inc\"; " + body, arguments);
}

/// Of a program with an `input int n`.
void expectInN(const std::string& body, const Words& claims) {
  SCOPED_TRACE(body);
  Words arguments = asBudgets(claims);
  arguments.insert(arguments.end(), {"--metrics", "qubits"});
  expectClaims(analyzeVersion3("input int n; " + body, arguments), claims);
}

TEST(QasmFormulas, ComeOfANumberOfControls) {
  const Answer answer = analyzeVersion3("input uint n; qubit[n] c; qubit w; negctrl(n) @ x c, w;");
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(boundIn(answer, "gates")["bound"], "2*n + 1");
}

TEST(QasmFormulas, ComeOfLoops) {
  expectInN(R"(qubit[n] q;
               for int i in [0:n-1] { h q[i]; for int j in [i+1:n-1] cp(pi / 2**(j-i)) q[j], q[i]; })",
            {"qubits == n", "gates == n*(n+1)/2", "depth == 2*n - 1"});
  expectInN(R"(gate majority a, b, c { cx c, b; cx c, a; ccx a, b, c; } qubit[n+1] a; qubit[n] b;
               for int i in [n-1:-1:0] majority a[i], b[i], a[i+1];)",
            {"qubits == 2*n + 1", "Toffoli == n", "CNOT == 2*n"});
  expectInN("qubit[n] q; for int i in [0:n-1] for int j in [0:n-1] { if (i == j) continue; cz q[i], q[j]; }",
            {"CZ == n*(n-1)"});
}

TEST(QasmFormulas, ComeOfSlicesSubroutinesAndModifiers) {
  expectInN("qubit[2*n] q; let even = q[0:2:2*n-1]; h even; cx even, q[1:2:2*n-1];",
            {"gates == 2*n", "depth == 2*min(n, 1)"});
  expectInN("def layer(qubit[2*n] r) { t r; } qubit[n] a; qubit[n] b; for int i in [1:n] layer(a ++ b);",
            {"t_count == 2*n^2"});
  expectInN(
      "def twice(int k, qubit a) { if (k > 0) { h a; twice(k-1, a); twice(k-1, a); } } qubit q; twice(n, q);",
      {"H == 2^n - 1"});
  expectInN(
      "gate g a { s a; h a; } qubit[n] c; qubit q; for int i in [0:n-1] negctrl @ inv @ pow(2**i) @ g c[i], "
      "q;",
      {"CSdg == 2^n - 1", "CH == 2^n - 1", "X == 2*n"});
}

TEST(QasmFormulas, ComeOfAWhileThatCounts) {
  expectInN("qubit[n] q; int i = n - 1; while (i >= 0) { h q[i]; i -= 1; }", {"gates == n"});
  expectClaims(
      analyzeVersion3("input uint[8] n; qubit[n] q; uint[8] i = 0; while (i < n) { h q[i]; i += 1; }",
                      asBudgets({"gates == n"})),
      {"gates == n"});
}

TEST(QasmFormulas, FollowNegativeEndsAndWidthsThatAreInputs) {
  const auto expectWhen = [](const std::string& body, const char* assumed, const std::string& claim) {
    SCOPED_TRACE(body);
    expectClaims(analyzeVersion3("input int n; " + body,
                                 {"--assume", assumed, "--budget", claim, "--metrics", "qubits"}),
                 {claim});
  };
  expectWhen("input int k; qubit[n] q; t q[0:-k];", "k >= 1 && k <= n", "gates == n - k + 1");
  expectWhen("input int k; qubit[n] q; t q[-k:];", "k >= 1 && k <= n", "gates == k");
  expectInN("const int m = n - 2; qubit[n] q; cx q[0:m], q[1:n-1];", {"gates == n - 1"});
  expectInN("input uint[n] b; qubit q; for int i in [1:~b] t q;", {"gates == 2^n - 1 - b"});
  expectInN("input uint[n] b; qubit[n] q; for int i in [0:n-1] if (b[i]) x q[i];", {"gates <= n"});
  expectInN("def zero() -> uint[n] { return 0; } qubit q; for int i in [1:~zero()] t q;",
            {"gates == 2^n - 1"});
}

TEST(QasmFormulas, FollowTheSizeOfOneRegisterIntoAnother) {
  expectInN("input int a; input int b; qubit[n] q; qubit[sizeof(q)] r; cx q, r;",
            {"qubits == 2*n", "CNOT == n"});
}

TEST(QasmFormulas, NeedNoUnrolling) {
  const Answer answer = analyzeVersion3("qubit[2] q; for int i in [1:10**12] { h q[0]; cx q[0], q[1]; }");
  EXPECT_EQ(boundIn(answer, "depth")["kind"], "exact");
  EXPECT_EQ(boundIn(answer, "depth")["value"], 2'000'000'000'000);
}

TEST(QasmBranches, CountTheGatesOfAConditionAndTheWorstArmOfAnyOther) {
  expectInN("qubit[n] q; bit[n] c = measure q; for int i in [0:n-1] if (c[i]) x q[i];", {"gates == 2*n"});
  const Answer answer = analyzeVersion3(R"(input int n; qubit q; bit c;
      for int i in [1:n] { c = measure q; if (c) { x q; } else { h q; t q; } })");
  EXPECT_EQ(boundIn(answer, "gates")["kind"], "upper");
  EXPECT_EQ(boundIn(answer, "gates")["bound"], "3*n");
}

TEST(QasmBranches, KnowThatMeasuredLowBitsLeaveAnIntSmall) {
  const Answer answer = analyzeVersion3(R"(qubit[3] q; bit[3] c = measure q; int k = 0;
      for int i in [0:2] k[i] = c[i];
      for int i in [1:k] t q[0];)",
                                        {"--metrics", "t_count"});
  EXPECT_EQ(boundIn(answer, "t_count")["bound"], "7");
}

TEST(QasmBranches, LeaveAWhileOnAMeasurementWithNoGateBound) {
  const Answer answer = analyzeVersion3("qubit[2] q; bit c = 1; while (c) { h q; c = measure q[0]; }");
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(boundIn(answer, "gates")["kind"], "none");
  EXPECT_EQ(boundIn(answer, "qubits")["bound"], "2");
  EXPECT_THAT(boundIn(answer, "gates")["reason"].dump(),
              ::testing::HasSubstr("it could not be shown that this loop ends"));
}

TEST(QasmBranches, KeepTheBoundsThatAnEndlessLoopLeavesAlone) {
  for (const std::string loop : {"while (true) { h q; }", "while (1) { x q; while (true) { h q; } }"}) {
    const Answer answer = analyzeVersion3("qubit[2] q; t q[0]; " + loop + " t q;");
    EXPECT_EQ(boundIn(answer, "qubits")["bound"], "2") << loop;
    EXPECT_EQ(boundIn(answer, "t_count")["bound"], "1") << loop;
    EXPECT_EQ(boundIn(answer, "gates")["kind"], "none") << loop;
  }
}

TEST(QasmBranches, KeepTheWireBoundsOfAWhileThatReturns) {
  const std::map<std::string, std::string> bits{
      {"bit b; while (true) { h r; b = measure r; if (b) return b; } return b;", "2"},
      {"while (true) { h r; bit b = measure r; if (b) return b; }", "3"}};
  for (const auto& [body, bound] : bits) {
    const Answer answer = analyzeVersion3("def f(qubit r) -> bit {" + body + "} qubit q; bit c = f(q);",
                                          {"--metrics", "qubits,bits"});
    EXPECT_EQ(boundIn(answer, "qubits")["bound"], "1") << body;
    EXPECT_EQ(boundIn(answer, "bits")["bound"], bound) << body;
  }
}

TEST(QasmSizes, AreQuotedWithoutTheirOwnKindOfComment) {
  const Answer answer = analyzeVersion3("input uint n; qubit[n--1 /* spare */ + // more\n 2] q;");
  EXPECT_THAT(answer.at("/entries/0/type").dump(), ::testing::HasSubstr("[n--1 + 2]"));
}

TEST(QasmSafety, IsRefutedWithTheSmallestSize) {
  const auto expectFault = [](const std::string& body, const char* code, int n) {
    const Answer answer = analyzeVersion3("input int n; qubit[n] q;\n" + body, {"--metrics", "qubits"});
    EXPECT_EQ(answer.exitCode, 1) << body;
    EXPECT_EQ(answer.at("/diagnostics/0/code"), code) << body;
    EXPECT_EQ(answer.at("/diagnostics/0/line"), 2) << body;
    EXPECT_EQ(answer.at("/diagnostics/0/witness/parameters/n"), n) << body;
  };
  expectFault("for int i in [0:n-1] h q[i+1];", "index", 1);
  expectFault("for int i in [1:n-1] cx q[i], q[n-i];", "clone", 2);
  expectFault("def f(qubit[2] r, qubit a) { } if (n > 2) f(q[1:2], q[n-1]);", "clone", 3);
  expectFault("qubit[3] r; if (n > 2) cx q, r;", "size", 4);
}

/// A seeded file of version 2, and its costs, worked out as it is written.
class FlatFile {
 public:
  explicit FlatFile(int statements) {
    testing::Random random(testing::Seed{6});
    for (int i = 0; i < statements; ++i) {
      const int one = random.between(0, kQubits - 1);
      const int other = (one + random.between(1, kQubits - 1)) % kQubits;
      const int bit = random.between(0, 1);
      switch (random.between(0, 11)) {
        case 0: add("barrier " + qubit(one) + ", " + qubit(other), {one, other}, 0); break;
        case 1:
          add("measure " + qubit(one) + " -> c[" + std::to_string(bit) + "]", {one, kQubits + bit});
          break;
        case 2: add("if (c == 2) x " + qubit(one), {one, kQubits, kQubits + 1}); break;
        case 3: add("twice(0.1) " + qubit(one) + ", " + qubit(other), {one, other}, 2); break;
        case 4: add("cx " + qubit(one) + ", " + qubit(other), {one, other}); break;
        default: add("rz(-pi/8) " + qubit(one), {one});
      }
    }
  }

  const std::string& text() const { return text_; }
  int gates() const { return gates_; }
  int depth() const { return *std::max_element(depths_.begin(), depths_.end()); }

 private:
  static constexpr int kQubits = 20;
  static std::string qubit(int index) { return "q[" + std::to_string(index) + "]"; }

  void add(const std::string& statement, std::initializer_list<int> wires, int gates = 1) {
    text_ += statement + ";\n";
    gates_ += gates;
    int deepest = 0;
    for (const int wire : wires) deepest = std::max(deepest, depths_[wire]);
    for (const int wire : wires) depths_[wire] = deepest + gates;
  }

  std::string text_ =
      "include \"qelib1.inc\"; gate twice(t) a, b { cp(t) a, b; cz a, b; } qreg q[20]; creg c[2];\n";
  int gates_ = 0;
  /// The qubits, then the bits.
  std::vector<int> depths_ = std::vector<int>(kQubits + 2);
};

TEST(QasmFlatFiles, HaveExactCostsAtAnyLength) {
  for (const int statements : {40, 100'000}) {
    const FlatFile file(statements);
    const Answer answer = analyzeQasm(file.text());
    for (const json& metric : answer.at("/entries/0/metrics")) EXPECT_EQ(metric["kind"], "exact") << metric;
    EXPECT_EQ(boundIn(answer, "gates")["value"], file.gates());
    EXPECT_EQ(boundIn(answer, "depth")["value"], file.depth());
    EXPECT_EQ(answer.at("/entries/0/safety"), "proved");
  }
}

TEST(QasmFlatFiles, HaveAFaultFoundOnTheirLastLine) {
  const Answer answer = analyzeQasm(FlatFile(20'000).text() + "cx q[3], q[3];");
  EXPECT_EQ(answer.exitCode, 1);
  EXPECT_EQ(answer.at("/diagnostics/0/code"), "clone");
  EXPECT_EQ(answer.at("/diagnostics/0/line"), 20'002);
}

}  // namespace
}  // namespace pqm::cli_test
