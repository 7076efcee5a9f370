// The metrics that are worked out on request, and `depth(...)` items.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

constexpr const char* kTimedChain = R"(
  metric ns = depth(30*H + 300*CNOT + 700*Meas)
  def main(qs: Qubit[n]) requires n >= 1 = {
    H(qs[0]);
    for i in 1..n { CNOT(qs[i-1], qs[i]); }
    [Meas(q) for q in qs]
  })";
constexpr const char* kSharedAncilla =
    "def main(qs: Qubit[n]) = { for q in qs { let a = Init0(); CNOT(q, a); CNOT(q, a); Term0(a); } qs }";

TEST(WeightedDepth, IsReportedByDefaultOnlyIfTheProgramDefinesIt) {
  for (const Words& command : {Words{}, Words{"run", "--param", "n=3"}}) {
    const json metrics = invokeOn(kTimedChain, command).at("/entries/0/metrics");
    EXPECT_EQ(metrics.size(), 12U);
    EXPECT_TRUE(metrics.contains("ns"));
  }
  const Answer budgeted = invokeOn(kTimedChain, {"--budget", "toffoli_depth == 0"});
  EXPECT_EQ(budgeted.exitCode, 0);
  EXPECT_EQ(budgeted.at("/entries/0/metrics").size(), 13U);
}

TEST(WeightedDepth, FollowsWires) {
  expectCosts(kTimedChain, {"ns == 300*n + 430", "two_qubit_depth == n - 1", "two_qubit_gates == n - 1"});
}

TEST(WeightedDepth, WeighsGatesAsTheyRun) {
  expectCosts(R"(
    metric w = depth(2*T + 3*Tdg + 5*CNOT + 7*Toffoli + 11*CCTdg)
    def main(n: Nat)(a: Qubit, b: Qubit, q: Qubit) = {
      let inner = box[Qubit * Qubit] (lift \(b, q). { controlled(X)(b, q); controlled(inverse(T))(b, q); (b, q) });
      let chain = box[Qubit] (lift \q. T(q));
      for _ in 0..n { controlled(inner)(a, b, q); inverse(chain)(q); }
      (a, b, q)
    })",
              {"w == 21*n", "toffoli_depth == n", "two_qubit_depth == 2*n"});
}

TEST(TwoQubitGates, GoByWiresWhereTheNameDoesNotSay) {
  expectCosts("def main(cs: Qubit[n], q: Qubit) = MCX(n)(cs, q)", {"two_qubit_gates == min(n, 1)"});
  expectCosts(R"(
    gate Cool : Circ(Qubit, Qubit)
    gate Ecr : Circ(Qubit * Qubit, Qubit * Qubit)
    gate Part : Circ(Qubit * Qubit, Qubit * Qubit) costs { CNOT = 10, T = 100, Meas = 1 }
    def main(n: Nat)(a: Qubit, b: Qubit) = {
      for _ in 0..n { Cool(a); Ecr(a, b); controlled(Cool)(a, b); Part(a, b); }
      (a, b)
    })",
              {"two_qubit_gates == 12*n", "two_qubit_depth == 12*n"});
}

TEST(WeightedDepth, CoversWhateverAnUnknownCircuitHolds) {
  const std::string source =
      "metric ns = depth(5*CNOT) def main(c: Circ(Qubit[2], Qubit[2]))(qs: Qubit[2]) = c(qs)";
  const Answer answer = invokeOn(source, {"--metrics", "ns,two_qubit_gates,two_qubit_depth"});
  ASSERT_EQ(answer.exitCode, 0) << answer.out;
  EXPECT_EQ(answer.at("/entries/0/parameters").size(), 10U);
  EXPECT_EQ(boundIn(answer, "ns")["bound"], "5*c_gates");
  for (const char* metric : {"ns", "two_qubit_gates", "two_qubit_depth"}) {
    EXPECT_EQ(boundIn(answer, metric)["kind"], "upper") << metric;
    EXPECT_NE(invokeOn(source, {"--budget", std::string(metric) + " <= 0"}).exitCode, 0) << metric;
  }
  EXPECT_NE(invokeOn(source, {"--budget", "scheduled_depth <= c_depth"}).exitCode, 0);
}

TEST(ScheduledDepth, IsBoundedAndRefutedByARun) {
  expectCosts(kSharedAncilla, {"scheduled_depth <= 2*n"});
  const Answer answer = invokeOn(kSharedAncilla, {"--budget", "scheduled_depth <= 2"});
  EXPECT_EQ(answer.exitCode, 1);
  EXPECT_EQ(answer.at("/entries/0/budgets/0/witness/value"), 4);
}

TEST(WeightedDepth, IsNotBlamedOnAShareOfTheGates) {
  const Answer answer = invokeOn(kSharedAncilla, {"--budget", "depth <= 1"});
  EXPECT_THAT(answer.at("/diagnostics/0/message").get<std::string>(), testing::EndsWith("the limit is 1"));
}

TEST(WeightedDepth, IsNoTermOfAMetric) {
  const std::string main = " def main(q: Qubit) = q";
  expectError(invokeOn("metric a = depth(H) metric b = 2*a" + main), "type", "not a count of gates");
  expectError(invokeOn("metric a = depth(toffoli_depth)" + main), "type", "not a count of gates");
  expectError(invokeOn("metric a = depth(H) + T" + main), "syntax", "the whole of a metric");
  expectError(invokeOn("metric a = 2*depth(H)" + main), "syntax", "the whole of a metric");
}

TEST(WeightedDepth, YieldsItsNameToTheProgram) {
  expectCosts("metric toffoli_depth = 3*H def main(q: Qubit) = H(q)", {"toffoli_depth == 3"});
}

TEST(WeightedDepth, IsNotExplainedAsASum) {
  const Answer answer =
      invokeOn(kTimedChain, {"--explain", "--param", "n=4", "--metrics", "ns,two_qubit_depth"});
  const json explained = answer.at("/entries/0/explanation/metrics");
  EXPECT_EQ(explained.size(), 1U);
  EXPECT_EQ(explained.at("two_qubit_gates").at("value"), 3);
}

TEST(WeightedDepth, IsMeasuredByTheReferenceSemantics) {
  const std::string source = R"(
    metric ns = depth(3*T + 5*two_qubit_gates)
    def main = let u = apply(Term0, apply(T, apply(Init0, ()))) in apply(CNOT, (apply(Init0, ()), apply(Init0, ()))))";
  const Words run{"run", "--metrics", "ns,scheduled_depth,two_qubit_gates"};
  const json metrics = invokeOn(source, run + Words{"--semantics", "machine"}).at("/entries/0/metrics");
  EXPECT_EQ(metrics, invokeOn(source, run).at("/entries/0/metrics"));
  EXPECT_EQ(metrics.at("scheduled_depth").at("value"), 2);
}

}  // namespace
}  // namespace pqm::cli_test
