#include "tests/analyzer/cli/project.hpp"

namespace pqm::cli_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Baseline : public Project {
 protected:
  static void storeFiles(const Words& arguments) {
    const Answer answer = invoke(arguments + Words{"--json", "-o", "old.json"});
    ASSERT_NE(answer.exitCode, 2) << answer.err;
  }
  static void store(const std::string& source, const Words& flags = {}) {
    storeFiles(Words{write("a.pqm", source)} + flags);
  }
  static Answer compareFiles(const Words& arguments) {
    return invoke(arguments + Words{"--baseline", "old.json", "--json"});
  }
  static Answer compare(const std::string& source, const Words& flags = {}) {
    return compareFiles(Words{write("a.pqm", source)} + flags);
  }
  /// Without `steps`, which nearly every edit changes.
  static Answer compareGates(const std::string& source, const Words& flags = {}) {
    return compare(source, flags + Words{"--metrics", "gates"});
  }
  static json gatesIn(const Answer& answer) { return answer.at("/entries/0/baseline/metrics/gates"); }

  static json stored() { return json::parse(std::ifstream("old.json")); }
  static void edit(const std::string& pointer, const json& value) {
    json report = stored();
    report[json::json_pointer(pointer)] = value;
    write("old.json", report.dump());
  }
};

std::string requiring(const std::string& condition, const std::string& count) {
  return hadamards(count, "main(n: Nat)(q: Qubit) requires " + condition);
}

std::string hadamardsIfLucky(const std::string& count) {
  return "def main(n: Nat)(q: Qubit, b: Bit) = { if dynlift(b) { for _ in 0..(" + count + ") { H(q); } } q }";
}

TEST_F(Baseline, ComparesTheDepthsThatAreAskedFor) {
  const auto fanningOut = [](const std::string& control) {
    return "metric ns = depth(300*CNOT) def main(a: Qubit[n], b: Qubit[n]) = { for i in 0..n { CNOT(a[" +
           control + "], b[i]); } (a, b) }";
  };
  const Words flags{"--metrics", "two_qubit_gates,two_qubit_depth,scheduled_depth,ns"};
  store(fanningOut("i"), flags);
  EXPECT_EQ(compare(fanningOut("i"), flags).exitCode, 0);
  const json verdicts = compare(fanningOut("0"), flags).at("/entries/0/baseline/metrics");
  EXPECT_NE(verdicts["two_qubit_gates"]["verdict"], "rose");
  for (const char* depth : {"two_qubit_depth", "scheduled_depth", "ns"})
    EXPECT_EQ(verdicts[depth]["verdict"], "rose") << depth;
}

TEST_F(Baseline, ShowsTheSmallestSizeAtWhichACostRose) {
  store(hadamards("100*n"));
  const Answer answer = compareGates(hadamards("n*n"));
  EXPECT_EQ(answer.exitCode, 1);
  EXPECT_EQ(gatesIn(answer)["verdict"], "rose");
  EXPECT_EQ(gatesIn(answer)["before"]["bound"], "100*n");
  EXPECT_EQ(gatesIn(answer)["witness"], json::parse(R"({"parameters": {"n": 101}, "outcomes": "",
                                                        "value": 10201, "limit": 10100, "replayed": true})"));
  EXPECT_EQ(answer.at("/diagnostics/0/code"), "budget");
  EXPECT_EQ(compareGates(hadamards("n*n"), {"--assume", "n <= 100"}).exitCode, 0);
}

TEST_F(Baseline, AtOneValueOfARoundedRealHoldsOnlyThere) {
  const std::string source = hadamards("n*ceil(lg(1/eps))", "main(n: Nat, eps: Real)(q: Qubit)");
  store(source, {"--param", "eps=0.5"});
  EXPECT_EQ(gatesIn(compareGates(source, {"--param", "eps=0.5"}))["verdict"], "unchanged");
  EXPECT_EQ(gatesIn(compareGates(source, {"--param", "eps=1e-6"}))["verdict"], "unknown");
  store(source);
  EXPECT_EQ(compareGates(source, {"--param", "eps=1e-6"}).exitCode, 0);
}

TEST_F(Baseline, TellsOfAllThatRoseInOneRunTogether) {
  store(hadamards("n"));
  const Answer answer = compare(hadamards("2*n"), {"--metrics", "gates,H"});
  ASSERT_EQ(answer.at("/diagnostics").size(), 1U);
  EXPECT_THAT(answer.at("/diagnostics/0/message").get<std::string>(),
              HasSubstr("at n = 1: `gates` rose from 1 to 2, `H` from 1 to 2"));
}

TEST_F(Baseline, ProvesThatAChangedCostDidNotRise) {
  store(hadamards("n*n + 1"));
  const Answer answer = compareGates(hadamards("2*n"));
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(gatesIn(answer)["verdict"], "no_rise");
}

TEST_F(Baseline, NeedsNoRunBetweenExactBoundsButOneWithAnUpperBound) {
  const std::string late = "n + (n - 10^12)";
  store(hadamards("n"));
  EXPECT_EQ(gatesIn(compareGates(hadamards(late)))["witness"]["replayed"], false);
  EXPECT_EQ(compareGates(hadamardsIfLucky(late)).exitCode, 3);
  store(hadamardsIfLucky("n"));
  EXPECT_EQ(compareGates(hadamards(late)).exitCode, 3);
  EXPECT_EQ(compareGates(hadamards("n")).exitCode, 0);
  EXPECT_EQ(gatesIn(compareGates(hadamardsIfLucky("2*n")))["witness"]["outcomes"], "1");
}

TEST_F(Baseline, DoesNotPassABoundThatIsLost) {
  const std::string retry = "def main(q: Qubit): Qubit = if dynlift(Meas(Init0 ())) then main(H(q)) else q";
  store(retry);
  EXPECT_EQ(gatesIn(compare(retry))["verdict"], "unchanged");
  EXPECT_EQ(gatesIn(compareGates("def main(q: Qubit) = H(q)"))["verdict"], "no_rise");
  store(hadamards("3", "main(q: Qubit)"));
  EXPECT_EQ(compareGates(retry).exitCode, 1);
  store(hadamards("10^12", "main(q: Qubit)"));
  EXPECT_EQ(compareGates(retry).exitCode, 3);
}

TEST_F(Baseline, ComparesSumsWithNoClosedForm) {
  const auto divisors = [](const std::string& extra) {
    return "def main(n: Nat)(q: Qubit) = { for i in 0..n { for _ in 0..n/(i+1) { H(q); } } for _ in 0.." +
           extra + " { H(q); } q }";
  };
  store(divisors("2"));
  ASSERT_THAT(stored()["entries"][0]["metrics"]["gates"]["bound"].get<std::string>(), HasSubstr("sum(["));
  EXPECT_EQ(compare(divisors("2")).exitCode, 0);
  EXPECT_EQ(compareGates(divisors("1")).exitCode, 0);
  EXPECT_EQ(gatesIn(compareGates(divisors("n")))["witness"]["parameters"]["n"], 3);
}

TEST_F(Baseline, TakesANewGateToHaveBeenZeroOnlyIfItWasLookedFor) {
  const std::string before = "def main(q: Qubit) = H(q)";
  const std::string after = "def main(q: Qubit) = X(q)";
  const auto verdictOn = [&](const std::string& gate) {
    return compare(after).at("/entries/0/baseline/gate_counts/" + gate + "/verdict");
  };
  store(before);
  EXPECT_EQ(verdictOn("X"), "rose");
  EXPECT_EQ(verdictOn("H"), "no_rise");
  store(before, {"--metrics", "gates"});
  EXPECT_EQ(verdictOn("X"), "no_baseline");
  EXPECT_EQ(compare(after).exitCode, 0);
  store(before, {"--metrics", "gates,X"});
  EXPECT_EQ(verdictOn("X"), "rose");
}

TEST_F(Baseline, TrustsABoundFromOneRunAtThatSizeAlone) {
  const auto collatz = [](const std::string& extra) {
    return "def steps_of(k: Nat): Nat = if k <= 1 then 0 else 1 + steps_of(if k % 2 == 0 then k/2 else "
           "3*k+1)\n" +
           hadamards("steps_of(n)" + extra);
  };
  store(collatz(""), {"--param", "n=6"});
  ASSERT_EQ(stored()["entries"][0]["metrics"]["gates"]["bound"], "8");
  EXPECT_EQ(compare(collatz(""), {"--param", "n=6"}).exitCode, 0);
  // It was 0 at n = 1.
  EXPECT_EQ(compareGates(hadamards("8")).exitCode, 3);
  EXPECT_EQ(compareGates(hadamards("8"), {"--param", "n=1"}).exitCode, 3);
  EXPECT_EQ(gatesIn(compareGates(hadamards("9")))["witness"]["parameters"]["n"], 6);
}

TEST_F(Baseline, UsesTheFormulasOfAReportWithFixedParametersAtEverySize) {
  store(hadamards("10*n"), {"--param", "n=2"});
  EXPECT_EQ(compare(hadamards("10*n")).exitCode, 0);
  EXPECT_EQ(gatesIn(compareGates(hadamards("n*n")))["witness"]["parameters"]["n"], 11);
}

TEST_F(Baseline, ShowsARiseOnlyWhereBothRequirementsHold) {
  store(requiring("n >= 4 && n <= 50", "4*n"));
  const Answer wider = compareGates(hadamards("n + 13"));
  EXPECT_EQ(wider.exitCode, 1);
  EXPECT_EQ(wider.at("/entries/0/baseline/change"), "requirements");
  EXPECT_EQ(gatesIn(wider)["witness"]["parameters"]["n"], 4);
  EXPECT_EQ(compareGates(requiring("n >= 5", "n + 13")).exitCode, 0);
  EXPECT_EQ(compareGates(requiring("n > 50", "4*n")).exitCode, 3);
}

TEST_F(Baseline, PassesNewSizesOnlyIfTheStoredBoundHoldsThereToo) {
  store(requiring("n <= 10", "2*n"));
  EXPECT_EQ(compareGates(hadamards("2*n")).exitCode, 0);
  EXPECT_EQ(gatesIn(compareGates(hadamards("n + (n - 10)")))["verdict"], "no_rise");

  const std::string dearer = "2*n + (n - 10)";
  for (const std::string& source : {hadamards(dearer), requiring("n <= 20", dearer)}) {
    const Answer answer = compareGates(source);
    EXPECT_EQ(answer.exitCode, 3);
    EXPECT_THAT(gatesIn(answer).value("reason", ""),
                HasSubstr("at n = 11, a size that the baseline did not take"));
  }
  EXPECT_EQ(compareGates(hadamards(dearer), {"--assume", "n <= 10"}).exitCode, 0);

  store(requiring("n >= 1", "log2(n) + 1"));
  EXPECT_EQ(compareGates(hadamards("1")).exitCode, 3);
}

TEST_F(Baseline, ReadsNoStoredNameAsADefinitionOfTodays) {
  store(hadamards("min(n, 5)"));
  EXPECT_EQ(compareGates("def min(a: Nat, b: Nat) = a\n" + hadamards("n")).exitCode, 1);

  store("def small(k: Nat) = k <= 9\n" + hadamards("n", "main(n: Nat)(q: Qubit) requires small(n)"));
  EXPECT_EQ(compareGates("def small(k: Nat) = k <= 1\n" + hadamards("n*n")).exitCode, 3);
}

TEST_F(Baseline, ReportsOtherParametersAndComparesWhatItCan) {
  store(hadamards("n", "main(n: Nat, m: Nat)(q: Qubit)"));
  for (const char* head : {"main(m: Nat, n: Nat)(q: Qubit)", "main(n: Nat)(q: Qubit)"}) {
    const Answer answer = compare(hadamards("n", head));
    EXPECT_EQ(answer.exitCode, 3) << head;
    EXPECT_EQ(answer.at("/entries/0/baseline/change"), "reparameterised");
    EXPECT_EQ(answer.at("/entries/0/baseline/metrics/qubits/verdict"), "unchanged");
  }
  const std::string longer = "main(n: Nat, k: Nat, m: Nat)(q: Qubit)";
  EXPECT_EQ(compareGates(hadamards("n - k", longer)).exitCode, 0);
  EXPECT_EQ(compareGates(hadamards("n + k", longer)).exitCode, 1);
}

TEST_F(Baseline, MatchesARenamedParameterByPosition) {
  store(hadamards("2*n + m", "main(n: Nat, m: Nat)(q: Qubit) requires n >= 2"));
  const std::string head = "main(size: Nat, m: Nat)(q: Qubit) requires size >= 2";
  EXPECT_EQ(gatesIn(compareGates(hadamards("2*size + m", head)))["verdict"], "unchanged");
  EXPECT_EQ(gatesIn(compareGates(hadamards("size + m + 2", head)))["verdict"], "no_rise");
  EXPECT_EQ(gatesIn(compareGates(hadamards("size + 2*m", head)))["verdict"], "rose");
}

TEST_F(Baseline, MatchesARenamedEntryByItsType) {
  const std::string kept = "def kept(q: Qubit) = H(q)\n";
  const std::string before = hadamards("n", "before(n: Nat)(q: Qubit)") + "\n";
  const std::string after = hadamards("2*n", "after(n: Nat)(q: Qubit)") + "\n";
  store(kept + before);
  const Answer renamed = compare(kept + after);
  EXPECT_EQ(renamed.exitCode, 1);
  EXPECT_EQ(renamed.at("/entries/1/baseline/change"), "renamed");
  EXPECT_EQ(renamed.at("/baseline/removed"), json::array());
  EXPECT_EQ(compare(kept + after + hadamards("2*n", "other(n: Nat)(q: Qubit)")).exitCode, 0);
  EXPECT_EQ(compare(kept + before + after, {"--entry", "kept", "--entry", "after"}).exitCode, 0);
}

TEST_F(Baseline, SaysWhenStepsAloneRose) {
  store("def main(q: Qubit) = H(q)");
  EXPECT_THAT(compare("def main(q: Qubit) = { let unused = 1 + 2; H(q) }").out,
              HasSubstr("only `steps` rose"));
  EXPECT_THAT(compare("def main(q: Qubit) = H(H(q))").out, testing::Not(HasSubstr("only `steps` rose")));
}

TEST_F(Baseline, ReadsItsVersionHoweverTheNumberIsSpelt) {
  store(hadamards("n"));
  edit("/schema_version", 1.0);
  EXPECT_EQ(compare(hadamards("n")).exitCode, 0);
  edit("/schema_version", 1.5);
  EXPECT_THAT(compare(hadamards("n")).out, HasSubstr("a positive whole number"));
}

TEST_F(Baseline, ReportsAddedAndRemovedEntries) {
  const std::string kept = "def kept(q: Qubit) = q\n";
  store(kept + "def gone(q: Qubit) = q");
  const Answer answer = compare(kept + "def fresh(b: Bit) = b");
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(answer.at("/entries/1/baseline"), json::parse(R"({"change": "added"})"));
  EXPECT_EQ(answer.at("/baseline/removed"), json::parse(R"([{"file": "a.pqm", "name": "gone"}])"));
  EXPECT_THAT(invoke({"a.pqm", "--baseline", "old.json"}).out,
              HasSubstr("1 added, 1 removed, no bound rose"));
}

TEST_F(Baseline, KeepsAnEntryInTheGateThatIsNoLongerADefault) {
  store(hadamards("n", "part(n: Nat)(q: Qubit)"));
  const Answer answer = compare("def main = ()\n" + hadamards("2*n", "part(n: Nat)(q: Qubit)"));
  EXPECT_THAT(answer.entryNames(), ElementsAre("main", "part"));
  EXPECT_EQ(answer.exitCode, 1);
}

TEST_F(Baseline, DoesNotPassOnNothing) {
  store("def one(q: Qubit) = q", {"--metrics", "gates"});
  for (const Answer& answer :
       {compare("def other(b: Bit) = b"), compare("def one(q: Qubit) = q", {"--metrics", "depth"})}) {
    EXPECT_EQ(answer.exitCode, 2);
    EXPECT_THAT(answer.out, HasSubstr("nothing was compared"));
  }
}

TEST_F(Baseline, FindsItsFilesInAnotherCheckout) {
  storeFiles({write("old/x/main.pqm", hadamards("n")), write("old/y/main.pqm", hadamards("3*n"))});
  edit("/entries/0/file", "C:\\build\\x\\main.pqm");
  const Answer answer =
      compareFiles({write("new/y/main.pqm", hadamards("2*n")), write("./new/x/main.pqm", hadamards("2*n"))});
  EXPECT_EQ(gatesIn(answer)["verdict"], "no_rise");
  EXPECT_EQ(answer.at("/entries/1/baseline/metrics/gates/verdict"), "rose");

  const Answer unsure = compareFiles({write("z/main.pqm", hadamards("2*n"))});
  EXPECT_EQ(unsure.exitCode, 3);
  EXPECT_EQ(unsure.at("/entries/0/baseline/change"), "ambiguous");
}

TEST_F(Baseline, FollowsAnEntryToAnotherFile) {
  const std::string other = write("other.pqm", hadamards("n"));
  storeFiles({write("a.pqm", hadamards("n", "part(n: Nat)(q: Qubit)")), other});
  const Answer answer = compareFiles({write("b.pqm", hadamards("2*n", "part(n: Nat)(q: Qubit)")), other});
  EXPECT_EQ(answer.exitCode, 1);
  EXPECT_EQ(answer.at("/entries/0/baseline/file"), "a.pqm");
}

TEST_F(Baseline, OpensHoweverItWasSaved) {
  store(hadamards("n"));
  std::string windows;
  std::string wide = "\xFF\xFE";
  for (const char byte : stored().dump(2)) {
    windows += byte == '\n' ? "\r\n" : std::string(1, byte);
    wide += {byte, '\0'};
  }
  const Answer clean = compare(hadamards("2*n"));
  ASSERT_EQ(clean.exitCode, 1);
  for (const std::string& bytes : {windows, "\xEF\xBB\xBF" + windows, wide}) {
    write("old.json", bytes);
    EXPECT_EQ(compare(hadamards("2*n")).out, clean.out);
  }
}

TEST_F(Baseline, IsRefusedUnlessItIsAWholeAnalysis) {
  const std::string source = hadamards("n");
  const auto with = [&](const std::string& bytes) {
    write("old.json", bytes);
    return compare(source);
  };
  expectError(compare(source), "io", "old.json");
  expectError(with(" \n"), "usage", "is empty");
  expectError(with("{\n<<<<<<< HEAD\n"), "syntax", "line 2, column 1");
  expectError(with(std::string(1'000'000, '[')), "limit", "nested");
  expectError(with("[]"), "usage", "not a JSON report");
  expectError(with(invoke({"a.pqm", "--format", "sarif"}).out), "usage", "not a JSON report");
  expectError(with(invoke({"run", "a.pqm", "--param", "n=1", "--json"}).out), "usage", "one run");
  expectError(with(invoke({"a.pqm", "missing.pqm", "--json"}).out), "usage", "status `error`");
  expectError(with(invoke({"--version", "--json"}).out), "usage", "no entries");
  store(source);
  edit("/entries/0/metrics/gates/bound", 7);
  expectError(compare(source), "syntax", "`entries[0].metrics.gates.bound` is not a string");
  edit("/entries/0/metrics/gates/bound", "n +");
  EXPECT_EQ(compare(source).exitCode, 3);
  edit("/schema_version", 2);
  expectError(compare(source), "unsupported", "schema version 2");
}

TEST_F(Baseline, MayBeOfAnAnalysisThatFailedItsBudgets) {
  store(hadamards("n"), {"--budget", "gates <= 1"});
  ASSERT_EQ(stored()["status"], "failed");
  EXPECT_EQ(compare(hadamards("n")).exitCode, 0);
}

TEST_F(Baseline, IsNotOverwrittenByTheReportThatItJudges) {
  store(hadamards("n"));
  expectError(compare(hadamards("2*n"), {"-o", "old.json"}), "usage", "overwrite");
}

TEST_F(Baseline, OfAnEarlierReleaseStillOpens) {
  const fs::path folder = PQM_SOURCE_DIR "/tests/analyzer/cli/stored";
  const Words flags{"--metrics", "qubits,gates,weighted,T", "--json", "--baseline"};
  std::size_t opened = 0;
  for (const fs::directory_entry& file : fs::directory_iterator(folder)) {
    const fs::path& report = file.path();
    if (report.extension() != ".json") continue;
    ++opened;
    const Answer same = invoke(Words{folder / "programs.pqm"} + flags + Words{report});
    EXPECT_EQ(same.exitCode, 0) << report << same.out;
    EXPECT_EQ(same.at("/baseline/removed"), json::array());
    write("programs.pqm", "metric weighted = 5*T\ndef ladder(qs: Qubit[n]) = { for q in qs { T(q); } qs }");
    const Answer worse = invoke(Words{"programs.pqm"} + flags + Words{report});
    EXPECT_EQ(worse.at("/entries/0/baseline/metrics/weighted/witness/parameters/n"), 3) << report;
  }
  EXPECT_GT(opened, 0U);
}

}  // namespace
}  // namespace pqm::cli_test
