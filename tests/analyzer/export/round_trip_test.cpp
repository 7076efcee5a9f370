// Exporting each example, and reading the export back.

#include <map>

#include "tests/analyzer/cli/invoke.hpp"

namespace pqm::cli_test {
namespace {

using GateCounts = std::map<std::string, int>;

struct Example {
  std::string file;
  std::string entry;
  Words parameters;
  /// It has a gate that version 2 lacks, or has only through a definition.
  bool needsVersion3 = false;
};

const std::vector<Example>& exportedExamples() {
  static const std::vector<Example> all{
      {"adders.pqm", "with_vbe", {"n=3", "count=2"}},
      {"adders.pqm", "with_cuccaro", {"n=3", "count=2"}},
      {"adders.pqm", "with_gidney", {"n=3", "count=2"}},
      {"bernstein_vazirani.pq", "main", {"n=4"}},
      {"grover.pqm", "main", {"n=4", "secret=5"}, true},
      {"qft.pqm", "qft", {"n=5"}},
      {"repeat_until_success.pqm", "rotate", {}},
      {"shor.pqm", "main", {"n=2", "modulus=3", "base=2", "base_inverse=2"}, true},
      {"teleportation.pqm", "main", {"hops=3"}},
      {"trotter.pqm", "main", {"n=4", "slices=2", "time=0.3"}}};
  return all;
}

/// OpenQASM has one kind of measurement, and one of phase.
GateCounts countsInQasmNames(const Answer& run) {
  const std::map<std::string, std::string> renamed{
      {"Meas", "MeasInto"}, {"R", "Phase"},     {"Rdg", "Phase"},    {"CR", "CPhase"},
      {"CRdg", "CPhase"},   {"CCR", "CCPhase"}, {"CCRdg", "CCPhase"}};
  const json reported = run.at("/entries/0/gate_counts");
  GateCounts counts;
  for (const auto& [gate, count] : reported.items())
    counts[renamed.contains(gate) ? renamed.at(gate) : gate] += count["value"].get<int>();
  return counts;
}

/// Making a qubit is no gate for us, and may take a `reset` and an `x` in the file.
void addPreparations(const std::string& qasm, GateCounts& counts) {
  std::istringstream lines(qasm);
  for (std::string line; std::getline(lines, line);) {
    if (line.ends_with("// Init0") || line.ends_with("// Init1"))
      ++counts[line.starts_with("x ") ? "X" : "Reset"];
  }
}

void expectRoundTrip(const Example& example, const char* format) {
  SCOPED_TRACE(example.file + ", " + example.entry + ", " + format);
  const auto call = [&](Words arguments) {
    arguments.insert(arguments.end(), {PQM_SOURCE_DIR "/examples/" + example.file, "--entry", example.entry,
                                       "--outcomes", "1001"});
    for (const std::string& parameter : example.parameters)
      arguments.insert(arguments.end(), {"--param", parameter});
    return invoke(arguments);
  };
  const Answer run = call({"run", "--json"});
  const Answer exported = call({"export", "--to", format});
  ASSERT_EQ(exported.exitCode, 0) << exported.err;
  const Answer readBack = invoke({"-", "--from", "qasm", "--json"}, exported.out);
  ASSERT_EQ(readBack.exitCode, 0) << readBack.out;
  EXPECT_EQ(readBack.at("/diagnostics"), json::array());
  for (const std::string metric : {"qubits", "bits"})
    EXPECT_EQ(readBack.at("/entries/0/metrics/" + metric + "/value"),
              run.at("/entries/0/metrics/" + metric + "/value"));
  GateCounts expected = countsInQasmNames(run);
  addPreparations(exported.out, expected);
  EXPECT_EQ(countsInQasmNames(readBack), expected);
}

TEST(RoundTrip, KeepsTheQubitsAndGateCountsOfTheExamples) {
  for (const Example& example : exportedExamples()) {
    expectRoundTrip(example, "qasm3");
    if (!example.needsVersion3) expectRoundTrip(example, "qasm2");
  }
}

TEST(RoundTrip, KeepsEveryGateOfTheVersion2Library) {
  const std::string body = R"(qreg q[5];
sxdg q[0];
csx q[0], q[1];
cu3(1.0, 2.0, 3.0) q[0], q[1];
rxx(0.5) q[0], q[1];
rccx q[2], q[0], q[1];
rc3x q[3], q[2], q[0], q[1];
c3sqrtx q[0], q[1], q[2], q[3];
c4x q[0], q[1], q[2], q[3], q[4];
)";
  EXPECT_THAT(invoke({"export", "-", "--from", "qasm", "--to", "qasm2"}, body).out,
              ::testing::EndsWith(body));
}

}  // namespace
}  // namespace pqm::cli_test
