// `--metrics circuit`: everything about the circuit, and nothing about the program that builds it.

#include "tests/analyzer/cli/project.hpp"

namespace pqm::cli_test {
namespace {

using CircuitMetrics = Project;

TEST_F(CircuitMetrics, AreTheDefaultWithoutSteps) {
  const std::string file = write("a.pqm", "metric cost = 2*H\n" + hadamards("n"));
  for (const Words& command : {Words{file, "--json"}, Words{"run", file, "--param", "n=3", "--json"}}) {
    json all = invoke(command).at("/entries/0");
    const json circuit = invoke(command + Words{"--metrics", "circuit"}).at("/entries/0");
    EXPECT_EQ(all["metrics"].erase("steps"), 1U);
    EXPECT_EQ(circuit["metrics"], all["metrics"]);
    EXPECT_EQ(circuit["gate_counts"], all["gate_counts"]);
  }
  const json more = invoke({file, "--json", "--metrics", "circuit,two_qubit_gates"}).at("/entries/0/metrics");
  EXPECT_TRUE(more.contains("two_qubit_gates") && more.contains("depth"));
}

TEST_F(CircuitMetrics, LetThroughAnEditThatKeepsTheCircuit) {
  const auto program = [](const std::string& body) {
    return write("a.pqm", "def main(qs: Qubit[n]) requires n >= 1 = { " + body + "; qs }");
  };
  invoke({program("H(qs[0])"), "-o", "all.json"});
  invoke({"a.pqm", "--metrics", "circuit", "-o", "circuit.json"});
  const char* const sameCircuit = "let first = 0; H(qs[first])";
  EXPECT_EQ(invoke({program(sameCircuit), "--baseline", "all.json"}).exitCode, 1);
  for (const char* baseline : {"all.json", "circuit.json"}) {
    const Words gate{"--metrics", "circuit", "--baseline", baseline};
    EXPECT_EQ(invoke(gate + Words{program(sameCircuit)}).exitCode, 0) << baseline;
    EXPECT_EQ(invoke(gate + Words{program("X(qs[0])")}).exitCode, 1) << baseline;
  }
}

TEST_F(CircuitMetrics, GiveWayToAMetricOfThatName) {
  const Answer answer = invokeOn("metric circuit = 2*H\n" + hadamards("n"), {"--metrics", "circuit"});
  EXPECT_EQ(answer.at("/entries/0/metrics").size(), 1U);
  EXPECT_EQ(answer.at("/entries/0/metrics/circuit/bound"), "2*n");
}

}  // namespace
}  // namespace pqm::cli_test
