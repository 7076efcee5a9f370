// What holds in every format, and the JSON report against its schema.

#include "tests/analyzer/cli/formats.hpp"

#include <sys/wait.h>

namespace pqm::cli_test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

TEST_F(Formats, AllAnswerBadUsageAndGoToAFileBesideTheText) {
  for (const auto& [format, start] :
       {std::pair{"sarif", "{"}, {"markdown", "## "}, {"html", "<!DOCTYPE"}, {"qref", "{"}}) {
    const Answer bad = invoke({"--format", format, "--budgte"});
    EXPECT_EQ(bad.exitCode, 2);
    EXPECT_THAT(bad.out, StartsWith(start));
    EXPECT_THAT(bad.out + bad.err, HasSubstr("--budgte"));
    const Answer filed = invoke({kQft, "--format", format, "-o", "report"});
    EXPECT_THAT(filed.out, HasSubstr("ok: 1 entry analysed"));
    EXPECT_THAT(filed.out, Not(HasSubstr("where the costs arise")));
    EXPECT_EQ(read("report"), invoke({kQft, "--format", format}).out);
    EXPECT_EQ(invoke({"run", kQft, "--param", "n=3", "--format", format}).exitCode, 0);
    EXPECT_EQ(invokeWithBrokenOutput({kQft, "--format", format}, ENOSPC).exitCode, 2);
    EXPECT_EQ(invokeWithBrokenOutput({kQft, "--format", format}, EPIPE).exitCode, 0);
  }
}

TEST_F(Formats, AMetricThatShadowsAnotherIsReportedOnce) {
  const std::string source = "metric t_count = t_count + 7*H\ndef main(q: Qubit) = T(H(q))";
  for (const Words& command : {Words{}, Words{"run"}}) {
    EXPECT_EQ(invokeOn(source, command).at("/entries/0/metrics/t_count/value"), 8);
    const std::string text = invoke(command + Words{write("a.pqm", source)}).out;
    EXPECT_EQ(text.find("  t_count"), text.rfind("  t_count"));
  }
}

TEST_F(Formats, ARefutedBudgetGivesItsVerdictAndThenItsCause) {
  const Answer answer = render("json", kTwoParts);
  EXPECT_THAT(answer.at("/diagnostics/0/message").get<std::string>(),
              testing::AllOf(StartsWith("the budget `"),
                             HasSubstr("; 83% of `gates` comes from a loop in `spin` (src/a.pqm:1)")));
  EXPECT_EQ(answer.at("/diagnostics/0/notes/0/line"), 1);
  EXPECT_EQ(answer.at("/entries/0/budgets/1/explanation/peaks/qubits/line"), 4);
  EXPECT_FALSE(answer.at("/entries/0").contains("explanation"));
}

TEST_F(Formats, ExplainBreaksEachCostDown) {
  const Words flags{"--explain", "--param", "n=3"};
  const json explanation = render("json", kTwoParts, flags).at("/entries/0/explanation");
  int owned = 0;
  for (const json& part : explanation["metrics"]["gates"]["parts"]) owned += part["own"]["value"].get<int>();
  EXPECT_EQ(owned, 12);
  EXPECT_EQ(explanation["gate_counts"]["T"]["parts"].back()["own"]["bound"], "n^2");
  EXPECT_EQ(explanation["peaks"]["qubits"]["registers"][0]["name"], "qs");
  const std::string text = render("text", kTwoParts, flags).out;
  EXPECT_THAT(text, HasSubstr("qubits = 5, reached in `main` (src/a.pqm:4)"));
  EXPECT_THAT(text, testing::ContainsRegex("loop +src/a.pqm:1 +75% +9 +9 +n\\^2"));
}

/// The exit code of the validator. The module that it needs is Debian's, and so is the interpreter.
int validate(const std::string& reports) {
  const std::string command = "/usr/bin/python3 '" PQM_SOURCE_DIR
                              "/tests/analyzer/cli/validate_reports.py' '" PQM_SOURCE_DIR
                              "/schema/report.schema.json' " +
                              reports;
  const int status = std::system(command.c_str());
  return WEXITSTATUS(status);
}

TEST_F(Formats, JsonReportsMeetThePublishedSchema) {
  const std::string stored = PQM_SOURCE_DIR "/tests/analyzer/cli/stored/";
  const std::string parts = write("parts.pqm", kTwoParts);
  const std::string faulty = write("faulty.pqm", kOffByOne);
  const std::string data =
      write("data.pqm", "def main(ks: Nat[2], a: Real)(q: Qubit) = { for _ in 0..sum(ks) { Rz(a)(q); } q }");
  write("programs.pqm",
        "def ladder(qs: Qubit[n]) = { for q in qs { T(q); } qs }\ndef maybe(k: Nat) = ()\ndef fresh = ()");
  const std::vector<Words> commands{
      {stored + "programs.pqm", "--explain"},
      {parts, "--explain", "--param", "n=2^70", "--metrics", "gates,T"},
      {parts, faulty, "missing.pqm", write("typo.pqm", "def main(q: Qubit) = (q, q)")},
      {"programs.pqm", "--baseline", stored + "0.1.0.json"},
      {data, "--budget", "gates <= 3", "--param", "a=0.5"},
      {"run", data, "--data", "1,2"},
      {"run", faulty, "--param", "n=2"},
      {"--budgte"}};
  for (std::size_t i = 0; i < commands.size(); ++i)
    write("reports/" + std::to_string(i) + ".json", invoke(commands[i] + Words{"--json"}).out);
  const int verdict = validate("reports/*.json");
  if (verdict == 77 || verdict == 127) GTEST_SKIP() << "python3-jsonschema is not installed";
  EXPECT_EQ(verdict, 0);

  json damaged = invoke({parts, "--json"}).document();
  damaged["entries"][0]["budgets"][0].erase("witness");
  EXPECT_EQ(validate(write("damaged.json", damaged.dump()) + " >/dev/null"), 1);
}

}  // namespace
}  // namespace pqm::cli_test
