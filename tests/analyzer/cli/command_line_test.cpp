
#include "tests/analyzer/cli/invoke.hpp"

namespace pqm::cli_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST(CommandLine, AnalysesTheExample) {
  const Answer answer = invoke({kQft});
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_THAT(answer.out, HasSubstr("ok: 1 entry analysed, 2 budgets proved"));
  EXPECT_EQ(answer.err, "");
}

TEST(CommandLine, GivesTheSameBytesEachTime) {
  EXPECT_EQ(invoke({kQft, "--json"}).out, invoke({"--json", kQft}).out);
}

TEST(CommandLine, UsesColoursOnlyWhereTheConsoleHasThem) {
  EXPECT_THAT(invoke({kQft}, "", true).out, HasSubstr("\x1B["));
  EXPECT_THAT(invoke({kQft}, "", false).out, Not(HasSubstr("\x1B[")));
}

TEST(CommandLine, ShowsItsHelpAndVersion) {
  EXPECT_THAT(invoke({"run", "--help"}).out, HasSubstr("--outcomes"));
  EXPECT_THAT(invoke({"--version"}).out, testing::StartsWith("pqm-analyze "));
  EXPECT_EQ(invoke({"--version", "--json"}).at("/tool/name"), "pqm-analyze");
}

TEST(CommandLine, AnswersBadUsageInJsonToo) {
  expectError(invoke({"--json"}), "usage", "no file");
  expectError(invoke({kQft, "--budgte", "x", "--format", "json"}), "usage", "`--budget`?");
  expectError(invoke({"--json", kQft, "--param"}), "usage", "`--param` needs a value");
  expectError(invoke({"--json", kQft, "--from", "pq", "--from", "pqm"}), "usage", "twice");
  expectError(invoke({"--json", kQft, "--param", "n=1", "--param", "n=2"}), "usage", "twice");
  expectError(invoke({"--json", kQft, "--fuel", "9"}), "usage", "only for `run`");
  expectError(invoke({"--json", "run", kQft, "--budget", "gates <= 1"}), "usage", "not for `run`");
  expectError(invoke({"--json", "run", kQft, kQft}), "usage", "one file");
  expectError(invoke({"--json", "-"}), "usage", "--from");
  expectError(invoke({"--json", kQft, "-g", "width"}), "usage", ".pq");
  expectError(invoke({"--json", "circuit.QASM"}), "io", "circuit.QASM");
}

TEST(CommandLine, ListsTheKnownNamesForAnUnknownOne) {
  expectError(invoke({"--json", kQft, "--param", "m=4"}), "usage", "`qft` has `n`");
  expectError(invoke({"--json", kQft, "--entry", "main"}), "usage", "defines `qft`");
}

TEST(CommandLine, DoesNotPassOnNothing) {
  expectError(invokeOn(""), "usage", "nothing to analyse");
  expectError(invokeOn("def call(f: Qubit -o Qubit) = f"), "usage", "nothing to analyse");
}

TEST(CommandLine, OneBadFileDoesNotHideTheOthers) {
  const Answer answer = invoke({"--json", "missing.pqm", kQft});
  expectError(answer, "io", "missing.pqm");
  EXPECT_THAT(answer.entryNames(), ElementsAre("qft"));
}

TEST(CommandLine, ChoosesDefaultEntries) {
  const std::string helpers = "def a(q: Qubit) = q\ndef b(q: Qubit) = q\ndef c(f: Qubit -o Qubit) = f\n";
  EXPECT_THAT(invokeOn(helpers).entryNames(), ElementsAre("a", "b"));
  EXPECT_THAT(invokeOn(helpers + "def main = ()").entryNames(), ElementsAre("main"));
  const std::string budgeted = helpers + "def main = ()\nbudget b { qubits <= 1 }";
  EXPECT_THAT(invokeOn(budgeted).entryNames(), ElementsAre("main", "b"));
  EXPECT_EQ(invokeOn(budgeted, {"--entry", "a"}).at("/entries/0/budgets"), json::array());
}

TEST(CommandLine, AParameterOrAssumptionNeedBelongToOnlyOneEntry) {
  const std::string source = "def a(qs: Qubit[n]) = qs\ndef b(q: Qubit) = q";
  EXPECT_EQ(invokeOn(source, {"--param", "n = 1e6"}).at("/entries/0/metrics/qubits/value"), 1'000'000);
  EXPECT_EQ(invokeOn(source, {"--assume", "n <= 4", "--budget", "qubits <= 4"}).exitCode, 0);
  expectError(invokeOn(source, {"--assume", "m <= 4"}), "name", "`m`");
}

TEST(CommandLine, ShowsHowToReplayARefutedBudget) {
  const Answer answer = invoke({kQft, "--budget", "gates <= 10*n"});
  EXPECT_EQ(answer.exitCode, 1);
  EXPECT_THAT(answer.out, HasSubstr("--entry qft --param n=19"));
}

TEST(CommandLine, ChecksTheSignaturesOfAQuraFile) {
  const Answer answer = invoke({"--json", PQM_SOURCE_DIR "/tests/programs/pq/repeat_t.pq", "-g", "width"});
  EXPECT_THAT(answer.entryNames(), ElementsAre("layers"));
  EXPECT_EQ(answer.at("/entries/0/budgets/0/verdict"), "proved");
}

TEST(CommandLine, SaysWhatAStrayWordMayHaveMeant) {
  EXPECT_THAT(invoke({kQft, "n=4"}).err, HasSubstr("`--param n=4`"));
  EXPECT_THAT(invoke({"analyze", kQft}).err, HasSubstr("just name it"));
  EXPECT_THAT(invoke({kQft, "–explain"}).err, HasSubstr("typeset dash"));
}

}  // namespace
}  // namespace pqm::cli_test
