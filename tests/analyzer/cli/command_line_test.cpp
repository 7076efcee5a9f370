#include <fstream>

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

TEST(RunCommand, GivesValuesAlone) {
  const Answer answer = invoke({"run", kQft, "--param", "n=4", "--metrics", "gates,H", "--json"});
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(answer.at("/entries/0/metrics"), json::parse(R"({"gates": {"value": 12}})"));
  EXPECT_EQ(answer.at("/entries/0/gate_counts"), json::parse(R"({"H": {"value": 4}})"));
}

TEST(RunCommand, NeedsEveryNatAndBoolButNoOtherParameter) {
  const std::string source = "def main(n: Nat, fast: Bool, theta: Real, c: Circ(Qubit, Qubit)) = c";
  expectError(invokeOn(source, {"run"}), "usage", "a value for `n` and `fast`");
  const Answer answer =
      invokeOn(source, {"run", "--param", "n=1", "--param", "fast=true", "--param", "c_depth=3"});
  EXPECT_EQ(answer.at("/entries/0/metrics/gates/value"), 3);
}

TEST(RunCommand, TakesOutcomesAndData) {
  const Answer answer = invokeOn(
      "def main(ks: Nat[2], q: Qubit, b: Bit) = { if dynlift(b) { for _ in 0..sum(ks) { H(q); } } q }",
      {"run", "--outcomes", "1", "--data", "3,4"});
  EXPECT_EQ(answer.at("/entries/0/metrics/gates/value"), 7);
  EXPECT_EQ(answer.at("/entries/0/run"),
            json::parse(R"({"parameters": {}, "outcomes": "1", "data": [3, 4]})"));
}

TEST(RunCommand, ExitsAccordingToHowTheRunEnds) {
  const std::string source = "def main(n: Nat) requires n != 1 = [i for i in 0..100 / n]";
  const Answer fault = invokeOn(source, {"run", "--param", "n=0"});
  EXPECT_EQ(fault.exitCode, 1);
  EXPECT_EQ(fault.at("/diagnostics/0/witness/parameters/n"), 0);
  expectError(invokeOn(source, {"run", "--param", "n=1"}), "requires", "does not take these parameters");
  const Answer stopped = invokeOn(source, {"run", "--param", "n=2", "--fuel", "10"});
  EXPECT_EQ(stopped.exitCode, 3);
  EXPECT_EQ(stopped.at("/diagnostics/0/code"), "limit");
}

constexpr std::array kSemantics{"big-step", "small-step", "stacked", "machine"};
constexpr const char* kBoxed = "def main = apply(box[Qubit] (lift \\q. H q), Init0 ())";

TEST(RunCommand, GivesOneReportUnderEverySemantics) {
  for (const char* semantics : kSemantics) {
    EXPECT_EQ(invokeOn(kBoxed, {"run", "--semantics", semantics}).out, invokeOn(kBoxed, {"run"}).out)
        << semantics;
  }
}

TEST(RunCommand, CountsFuelInTheStepsOfTheChosenSemantics) {
  constexpr std::array kSteps{12, 5, 6, 15};
  for (std::size_t i = 0; i < kSemantics.size(); ++i) {
    const auto withFuel = [&](int fuel) {
      return invokeOn(kBoxed, {"run", "--semantics", kSemantics[i], "--fuel", std::to_string(fuel)});
    };
    EXPECT_EQ(withFuel(kSteps[i]).exitCode, 0) << kSemantics[i];
    EXPECT_EQ(withFuel(kSteps[i] - 1).exitCode, 3) << kSemantics[i];
    EXPECT_EQ(withFuel(kSteps[i] - 1).at("/diagnostics/0/code"), "limit");
  }
}

TEST(RunCommand, NamesWhatIsOutsideTheCoreBeforeAskingForParameters) {
  expectError(invoke({"run", kQft, "--semantics", "stacked", "--json"}), "unsupported", "a `for` loop");
  expectError(invokeOn(kBoxed, {"run", "--semantics", "denotational"}), "usage", "big-step");
  expectError(invokeOn(kBoxed, {"--trace"}), "usage", "only for `run`");
}

TEST(RunCommand, TracesEachRuleWithItsTermAndStack) {
  const auto traceOf = [](Words arguments) {
    arguments.insert(arguments.end(), {"-", "--from", "pqm", "--trace"});
    return invoke(arguments, kBoxed).out;
  };
  EXPECT_THAT(
      traceOf({"run", "--semantics", "machine"}),
      HasSubstr("3  box-sub      lift λq. apply(H, q)  |  Box(Qubit, ℓ0) . ALabel(apply(Init0, ())) . ∅\n"));
  EXPECT_THAT(traceOf({"run", "--semantics", "stacked"}),
              HasSubstr("4  step-out     ℓ1  |  (C0[0], apply(box"));
  EXPECT_THAT(traceOf({"run", "--semantics", "small-step"}),
              HasSubstr("1    beta         (λq. apply(H, q)) ℓ0\n"));
  EXPECT_THAT(traceOf({"run", "--semantics", "big-step"}), HasSubstr("2    box          box[Qubit]"));
  EXPECT_THAT(traceOf({"run"}), HasSubstr("12  apply-split  Init0 ()  |  ACirc(box[Qubit]"));
}

TEST(RunCommand, KeepsItsTraceOutOfTheJsonDocument) {
  const Answer answer = invoke({"run", kQft, "--param", "n=3", "--trace", "--json"});
  EXPECT_THAT(answer.err, HasSubstr("loop-next"));
  // One line for each step, and an empty one.
  EXPECT_EQ(answer.at("/entries/0/metrics/steps/value"),
            std::count(answer.err.begin(), answer.err.end(), '\n') - 1);
}

TEST_F(OutputFile, GetsTheReportWhileTheTerminalGetsText) {
  const Answer answer = invoke({kQft, "--json", "-o", folder_ / "report.json"});
  EXPECT_THAT(answer.out, HasSubstr("ok: "));
  EXPECT_EQ(json::parse(std::ifstream(folder_ / "report.json"))["status"], "ok");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder_), fs::directory_iterator()), 1);
}

TEST_F(OutputFile, HasTheFormatOfItsExtensionUnlessOneIsGiven) {
  invoke({kQft, "-o", folder_ / "report.json"});
  EXPECT_EQ(json::parse(std::ifstream(folder_ / "report.json"))["status"], "ok");
  invoke({kQft, "--format", "text", "-o", folder_ / "text.json"});
  EXPECT_FALSE(json::accept(std::ifstream(folder_ / "text.json")));
  EXPECT_EQ(invoke({"export", kQft, "--param", "n=2", "-o", folder_ / "qft.svg"}).exitCode, 0);
}

TEST(CommandLine, SaysWhatAStrayWordMayHaveMeant) {
  EXPECT_THAT(invoke({kQft, "n=4"}).err, HasSubstr("`--param n=4`"));
  EXPECT_THAT(invoke({"analyze", kQft}).err, HasSubstr("just name it"));
  EXPECT_THAT(invoke({kQft, "–explain"}).err, HasSubstr("typeset dash"));
}

TEST_F(OutputFile, ThatCannotBeWrittenIsAnError) {
  expectError(invoke({kQft, "--json", "-o", folder_ / "missing" / "report.json"}), "io", "report.json");
}

TEST_F(OutputFile, IsNeverAnInput) {
  const fs::path input = folder_ / "qft.pqm";
  fs::copy_file(kQft, input);
  expectError(invoke({input, "--json", "-o", input}), "usage", "overwrite");
  EXPECT_EQ(fs::file_size(input), fs::file_size(kQft));
}

/// Fails every write as the system does.
TEST(StandardOutput, OnAFullDiskIsAnError) {
  const Answer answer = invokeWithBrokenOutput({kQft}, ENOSPC);
  EXPECT_EQ(answer.exitCode, 2);
  EXPECT_THAT(answer.err, HasSubstr("cannot write to standard output"));
}

TEST(StandardOutput, IntoAClosedPipeKeepsTheVerdict) {
  const Answer answer = invokeWithBrokenOutput({kQft}, EPIPE);
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(answer.err, "");
}

}  // namespace
}  // namespace pqm::cli_test
