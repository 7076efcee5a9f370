// The bounds, faults and exports of programs with pragmas.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

constexpr const char* kPragmaOnTwo =
    "\n#pragma braket unitary([[1,0,0,0], [0,1,0,0], [0,0,0,1], [0,0,1,0]]) ";

Answer withPragma(const std::string& before, const std::string& after, const Words& arguments) {
  return invoke(arguments + Words{"-", "--from", "qasm"}, "OPENQASM 3; " + before + kPragmaOnTwo + after);
}

TEST(QasmPragmas, ThatAreGatesHaveBounds) {
  const Words claims{"gates == n",          "U == n", "rotations == n", "depth == n", "two_qubit_gates == n",
                     "two_qubit_depth == n"};
  expectClaims(withPragma("input int n; qubit[n+1] q; for int i in [0:n-1] {", "q[i], q[i+1]\n}",
                          asBudgets(claims) + Words{"--json"}),
               claims);
}

TEST(QasmPragmas, FaultOnTheWrongQubits) {
  const auto codeOf = [](const std::string& targets) {
    return withPragma("input int n; qubit[n] r; qubit[2] q;", targets, {"--json"}).at("/diagnostics/0/code");
  };
  EXPECT_EQ(codeOf("q[0], q[0]"), "clone");
  EXPECT_EQ(codeOf("q[0], q[2]"), "index");
  EXPECT_EQ(codeOf("r, q[0]"), "size");
  EXPECT_EQ(withPragma("input int n; qubit[n] r; qubit a;", "r, a", {"--param", "n=1"}).exitCode, 0);
}

TEST(QasmPragmas, ThatAreGatesAreDrawnAndNotWritten) {
  EXPECT_THAT(withPragma("qubit[2] q;", "q", {"export", "--to", "text"}).out, testing::HasSubstr("U"));
  for (const char* format : {"qasm2", "qasm3"}) {
    const Answer answer = withPragma("qubit[2] q;", "q", {"export", "--to", format});
    EXPECT_EQ(answer.exitCode, 2);
    EXPECT_THAT(answer.err, testing::HasSubstr("`unitary` pragma"));
  }
}

TEST(QasmPragmas, ThatAreWarnedOfKeepTheExitCode) {
  const Answer answer = withPragma("qubit[2] q;", "q\n#pragma braket result probability q", {"--json"});
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(answer.at("/diagnostics/0/severity"), "warning");
  EXPECT_EQ(answer.at("/diagnostics/0/line"), 3);
}

}  // namespace
}  // namespace pqm::cli_test
