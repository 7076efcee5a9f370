// Warnings beside a verdict that is true, but may not be what was meant.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

using testing::HasSubstr;

/// The messages and hints of a program that passes.
std::string warningsOf(const std::string& source, const Words& budgets = {}) {
  const Answer answer = analyzeFor(source, budgets);
  EXPECT_EQ(answer.exitCode, 0) << answer.out;
  const json diagnostics = answer.at("/diagnostics");
  return diagnostics.empty() ? "" : diagnostics.dump();
}

std::string onARegister(const std::string& body) {
  return "def main(qs: Qubit[n]) requires n >= 5 = { " + body + " qs }";
}

TEST(BlindSpots, OfATBudgetAreTheNonCliffordGatesThatNoMetricCounts) {
  for (const auto& [gate, name] :
       {std::pair("MCX(3)(qs[0..3], qs[3]);", "`MCX`"), std::pair("CSwap(qs[0], qs[1], qs[2]);", "`CSwap`"),
        std::pair("controlled(H)(qs[0], qs[1]);", "`CH`"),
        std::pair("controlled(T)(qs[0], qs[1]);", "`CT`")}) {
    EXPECT_THAT(warningsOf(onARegister(gate), {"t_count <= 0"}), HasSubstr(name));
    EXPECT_THAT(warningsOf(onARegister(gate), {"toffoli_count == 0"}), HasSubstr(name));
    EXPECT_EQ(warningsOf(onARegister(gate), {"gates <= 1"}), "");
  }
  EXPECT_EQ(warningsOf(onARegister("MCX(3)(qs[0..3], qs[3]);"), {"t_count <= 0", "MCX <= 1"}), "");
  EXPECT_EQ(warningsOf(onARegister("controlled(Y)(qs[0], qs[1]); Swap(qs[0], qs[1]); Reset(qs[0]); "
                                   "CCZ(qs[0], qs[1], qs[2]); CPhase(0.1)(qs[0], qs[1]);"),
                       {"t_count <= 0"}),
            "");
}

TEST(BlindSpots, OfADepthBudgetIncludeFeedForwardThatBreaksIt) {
  const std::string chain = onARegister("for q in qs { if dynlift(Meas(Init0())) { X(q); } else { Z(q); } }");
  const std::string fed =
      "def main(first: Qubit, qs: Qubit[n]) = { let last = first; "
      "for q in qs { if dynlift(Meas(last)) { X(q); } else { Z(q); } last = q; } last }";
  EXPECT_THAT(warningsOf(fed, {"depth <= 2"}), HasSubstr("`scheduled_depth` is 4 at n = 2"));
  EXPECT_EQ(warningsOf(chain, {"depth <= 2*n"}), "");
}

TEST(BlindSpots, OfADepthBudgetIncludeReuseOnlyUnderABudgetOfQubits) {
  const std::string source = "def main = { for _ in 0..2 { let a = Init0(); T(a); Discard(a); } }";
  EXPECT_THAT(warningsOf(source, {"qubits <= 1", "depth <= 1"}), HasSubstr("a qubit that is reused"));
  EXPECT_EQ(warningsOf(source, {"depth <= 1"}), "");
  EXPECT_EQ(warningsOf(source, {"qubits <= 1", "depth <= 2"}), "");
  EXPECT_EQ(warningsOf(source, {"qubits <= 1", "depth <= 1", "scheduled_depth <= 2"}), "");
}

TEST(Slips, IncludeAnIndexThatStopsAtZero) {
  for (const char* body : {"for i in 0..n { H(qs[i-1]); }", "for i in 1..n { H(qs[(i - 2) % n]); }"})
    EXPECT_THAT(warningsOf(onARegister(body)), HasSubstr("in this index stops at 0")) << body;
  for (const char* body :
       {"for i in 1..n { H(qs[i-1]); }", "for i in 0..n { H(qs[(i + n - 1) % n]); }",
        "for i in 0..n { if i > 0 { H(qs[i-1]); } }", "for i in 0..n { for _ in 0..i { H(qs[i-1]); } }",
        "for i in 0..n { H(qs[max(i - 1, 0)]); }", "for i in 0..n { let i = i + 1; H(qs[i-1]); }"})
    EXPECT_EQ(warningsOf(onARegister(body)), "") << body;
}

TEST(Slips, IncludeAFractionAsAnExponent) {
  EXPECT_THAT(warningsOf(onAQubit("n: Nat", "for _ in 0..n^(1/2) { H(q); }")), HasSubstr("isqrt"));
  EXPECT_THAT(warningsOf(onAQubit("n: Nat", "for _ in 0..n^(3/2) { H(q); }")), HasSubstr("exponent is 1"));
  EXPECT_EQ(warningsOf(onAQubit("n: Nat", "for _ in 0..n^(4/2) + 2^(n/2) { H(q); }")), "");
}

TEST(Slips, IncludeARangeThatCountsDown) {
  for (const std::string range : {"n-1..0", "5..1"})
    EXPECT_THAT(warningsOf(onAQubit("n: Nat", "for _ in " + range + " { H(q); }")),
                HasSubstr("always empty"));
  EXPECT_EQ(warningsOf(onAQubit("n: Nat", "for _ in 0..0 { H(q); } for _ in n..5 { H(q); }")), "");
}

}  // namespace
}  // namespace pqm::cli_test
