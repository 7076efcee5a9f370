#include "tests/analyzer/cli/project.hpp"
#include "tests/analyzer/export/export_to.hpp"

namespace pqm::cli_test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using ExportedFile = Project;

TEST(ExportCommand, NeedsTheValueOfAReal) {
  const std::string source = "def main(angle: Real) = Rx(angle)";
  expectRefusal(exportTo("qasm3", source), "--param angle=0.5");
  EXPECT_THAT(exportTo("qasm3", source, {"--param", "angle=0.25"}).out, HasSubstr("rx(0.25) q[0];"));
}

TEST(ExportCommand, FollowsTheOutcomesAndSaysSo) {
  const std::string source = "def main(a: Qubit, b: Qubit) = if dynlift(Meas(a)) then X(b) else Z(b)";
  const Answer answer = exportTo("qasm3", source, {"--outcomes", "1"});
  EXPECT_THAT(answer.out, EndsWith("c[0] = 1.\nx q[1];\n"));
  EXPECT_THAT(answer.err, HasSubstr("one set of outcomes"));
}

TEST(ExportCommand, WritesNothingOfARunThatDoesNotFinish) {
  expectRefusal(exportTo("qasm3", "def main(qs: Qubit[2]) = { H(qs[0]); H(qs[2]); qs }"), "error[index]", 1);
  expectRefusal(exportTo("qasm3", "def main(q: Qubit) = { for _ in 0..99 { H(q); } q }", {"--fuel", "50"}),
                "fuel", 3);
  expectRefusal(
      exportTo("qasm3", "def main = { let c = T; for _ in 0..200 { c = box[Qubit] lift \\q. c(c(q)); } c }"),
      "2^200 or more gates");
}

TEST(ExportCommand, ExplainsBadUsage) {
  expectRefusal(invoke({"export", kQft}), "needs `--to`");
  expectRefusal(invoke({"run", kQft, "--to", "svg"}), "only for `export`");
  expectRefusal(invoke({"export", kQft, "--to", "svg", "--trace"}), "only for `run`");
  expectRefusal(exportTo("text", "def one = H def other = T"), "`one` and `other`");
  expectError(invoke({"export", kQft, "--to", "svg", "--json"}), "usage", "-o FILE");
}

TEST(ExportCommand, StopsWhenItsOutputFails) {
  const Words arguments{"export", kQft, "--param", "n=3", "--to", "qasm3"};
  EXPECT_EQ(invokeWithBrokenOutput(arguments, EPIPE).exitCode, 0);
  expectRefusal(invokeWithBrokenOutput(arguments, ENOSPC), "cannot write to standard output");
}

TEST_F(ExportedFile, GetsACircuitWithTheReportedQubits) {
  const std::string file = "ladder.qasm";
  const Answer answer = exportTo("qasm3", R"(def main(qs: Qubit[n]) = {
    for q in qs { let a = Init0(); CNOT(q, a); CNOT(q, a); Term0(a); } qs })",
                                 {"--param", "n=6", "-o", file, "--json"});
  EXPECT_EQ(answer.at("/entries/0/metrics/qubits/value"), 7);
  EXPECT_THAT(read(file), HasSubstr("\nqubit[7] q;\n"));
}

TEST_F(ExportedFile, IsLeftAsItWasByAnExportThatFails) {
  const std::string file = write("old.qasm", "old");
  EXPECT_EQ(exportTo("qasm2", "def main = MCX(9)", {"-o", file}).exitCode, 2);
  EXPECT_EQ(read(file), "old");
  EXPECT_EQ(fileCount(), 1);
  expectRefusal(invoke({"export", file, "--to", "qasm2", "-o", file}), "overwrite");
}

}  // namespace
}  // namespace pqm::cli_test
