#include <sys/wait.h>

#include "analyzer/formats/axis.hpp"
#include "analyzer/formats/bartiq_formula.hpp"
#include "tests/analyzer/cli/project.hpp"

namespace pqm::cli_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr const char* kTwoParts = R"(def spin(k: Nat)(q: Qubit) = { for _ in 0..k { T(q); } q }
def main(qs: Qubit[n]) = {
  for q in qs { H(q); spin(n)(q); }
  let spare = [Init0 () for _ in 0..2];
  for a in spare { Term0(a); }
  qs
}
budget main { gates <= 5*n, qubits <= n + 1 }
)";
constexpr const char* kOffByOne = "def main(qs: Qubit[n]) = { for i in 0..n { CNOT(qs[i], qs[i+1]); } qs }";

class Formats : public Project {
 protected:
  static Answer render(const char* format, const std::string& source, const Words& flags = {}) {
    return invoke(Words{write("src/a.pqm", source), "--format", format} + flags);
  }
};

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
    EXPECT_EQ((std::ostringstream() << std::ifstream("report").rdbuf()).str(),
              invoke({kQft, "--format", format}).out);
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

TEST_F(Formats, ARefutedBudgetLeadsWithItsCause) {
  const Answer answer = render("json", kTwoParts);
  EXPECT_THAT(answer.at("/diagnostics/0/message").get<std::string>(),
              StartsWith("83% of `gates` comes from a loop in `spin` (src/a.pqm:1)"));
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

TEST_F(Formats, SarifHasWhatCodeScanningRequires) {
  const json run = render("sarif", kOffByOne).at("/runs/0");
  for (const json& rule : run["tool"]["driver"]["rules"]) {
    for (const char* part : {"shortDescription", "fullDescription", "help"})
      EXPECT_NE(rule.at(part).at("text"), "") << rule["id"];
  }
  const json result = run["results"].at(0);
  EXPECT_EQ(result["ruleId"], "index");
  EXPECT_EQ(run["tool"]["driver"]["rules"].at(result["ruleIndex"].get<std::size_t>())["id"], "index");
  EXPECT_THAT(result["message"]["text"].get<std::string>(), HasSubstr("--param n=1"));
  EXPECT_EQ(result["locations"][0]["physicalLocation"], json::parse(R"({
    "artifactLocation": {"uri": "src/a.pqm", "uriBaseId": "%SRCROOT%"},
    "region": {"startLine": 1, "startColumn": 56, "endLine": 1, "endColumn": 63}})"));
  EXPECT_EQ(render("sarif", hadamards("n")).at("/runs/0/results"), json::array());
}

TEST_F(Formats, SarifFingerprintsOutlastMovedLinesAndTellBudgetsApart) {
  const auto fingerprint = [](const std::string& source, const std::string& result) {
    return render("sarif", source)
        .at("/runs/0/results/" + result + "/partialFingerprints/primaryLocationLineHash");
  };
  EXPECT_EQ(fingerprint(kTwoParts, "0"), fingerprint(std::string("\n\n") + kTwoParts, "0"));
  EXPECT_NE(fingerprint(kTwoParts, "0"), fingerprint(kTwoParts, "1"));
}

TEST_F(Formats, SarifPlacesEachResultInAFileOfTheRepository) {
  const std::string place = "/runs/0/results/0/locations/0/physicalLocation";
  const std::string odd = fs::absolute(write("my café#1.pqm", "\n" + hadamards("n")));
  const Answer flag = invoke({odd, "missing.pqm", "--budget", "gates <= 1", "--format", "sarif"});
  EXPECT_EQ(flag.at(place + "/artifactLocation/uri"), "my%20caf%C3%A9%231.pqm");
  EXPECT_EQ(flag.at(place + "/region/startLine"), 2);
  EXPECT_EQ(flag.at("/runs/0/results").size(), 1U);
  EXPECT_EQ(flag.at("/runs/0/invocations/0/executionSuccessful"), false);
  EXPECT_THAT(flag.at("/runs/0/invocations/0/toolExecutionNotifications").dump(), HasSubstr("missing.pqm"));
  EXPECT_EQ(render("sarif", "").at(place + "/region/startLine"), 1);
}

TEST_F(Formats, MarkdownHasTheVerdictsBoundsAndBreakdown) {
  const std::string page = render("markdown", kTwoParts).out;
  EXPECT_THAT(page, StartsWith("## pqm-analyze: ❌ failed\n"));
  EXPECT_THAT(page, HasSubstr("| budget | ❌ refuted | `gates <= 5*n`; at n = 5 the cost is 30"));
  EXPECT_THAT(page, HasSubstr("| `T` | exact | `n^2` |"));
  EXPECT_THAT(page, HasSubstr("loop | 83% | 25 | 25 | `n^2` | `src/a.pqm:1` |"));
}

TEST_F(Formats, UsersTextStaysText) {
  const std::string file = write("<img src=x>`|[a](b).pqm",
                                 "def main(n: Nat)(q: Qubit) requires n < 1 || n > 2 = H(q)\n"
                                 "budget main when n < 1 || n > 3 { gates <= 0 } -- ``` </pre><script>");
  const std::string markdown = invoke({file, "--format", "markdown"}).out;
  EXPECT_THAT(markdown, HasSubstr("in `` <img src=x>`|[a](b).pqm ``"));
  EXPECT_THAT(markdown, HasSubstr("(\\<img src=x\\>"));
  EXPECT_THAT(markdown, HasSubstr("`gates <= 0 when n < 1 \\|\\| n > 3`"));
  EXPECT_THAT(markdown, HasSubstr("````text\n"));
  const std::string html = invoke({file, "--format", "html"}).out;
  EXPECT_THAT(html, HasSubstr("&lt;/pre&gt;&lt;script&gt;"));
  EXPECT_THAT(html, Not(testing::ContainsRegex("<script|<img")));
}

TEST_F(Formats, MarkdownFitsAJobSummary) {
  std::string source;
  for (int i = 0; i < 40; ++i) source += "def e" + std::to_string(i) + std::string(15'000, 'x') + " = ()\n";
  const std::string page = render("markdown", source).out;
  EXPECT_LT(page.size(), std::size_t{1} << 20U);
  EXPECT_THAT(page, HasSubstr("too long for a job summary"));
}

TEST_F(Formats, HtmlPlotsMeasuredRunsAgainstTheBudgetAndDrawsTheCircuit) {
  const std::string page = render("html", kTwoParts).out;
  EXPECT_THAT(page, HasSubstr("budget <code>5*n</code>"));
  EXPECT_THAT(page, HasSubstr("<title>110 at n = 10</title>"));
  EXPECT_THAT(page, HasSubstr("witness: 30 at n = 5"));
  EXPECT_THAT(page, HasSubstr("<title>main at n = 4</title>"));
  EXPECT_THAT(render("html", hadamards("2^n"), {"--param", "n=5000"}).out, HasSubstr("log scale"));
  EXPECT_THAT(render("html", hadamards("10^9")).out, HasSubstr("None is drawn"));
}

TEST(Axes, HaveRoundTicksAtAnyMagnitude) {
  using document::Axis;
  EXPECT_THAT(Axis::roundedUp(0).ticks(), ElementsAre(0, 1));
  EXPECT_THAT(Axis::roundedUp(73).ticks(), ElementsAre(0, 20, 40, 60, 80));
  EXPECT_THAT(Axis::linear(3, 15).ticks(), ElementsAre(5, 10, 15));
  EXPECT_THAT(Axis::logarithmic(999).ticks(), ElementsAre(0, 10, 100, 1000));
  const mpz_class huge = mpz_class(1) << 5000;
  EXPECT_EQ(Axis::linear(0, 4 * huge).positionOf(huge), 0.25);
  EXPECT_EQ(document::abbreviated(huge), "1.41e1505");
}

TEST_F(Formats, QrefHasAChildForEachPartWithItsOwnCost) {
  const Answer answer = render("qref", kTwoParts, {"--metrics", "gates"});
  EXPECT_EQ(answer.at("/version"), "v1");
  EXPECT_EQ(answer.at("/program/resources"), json::parse(R"json([
    {"name": "qubits", "type": "qubits", "value": "n + 2"},
    {"name": "gates", "type": "additive", "value": "n*(n + 1)"}])json"));
  EXPECT_EQ(answer.at("/program/children/1/resources/0/value"), "n**2");
  EXPECT_EQ(answer.at("/program/linked_params"),
            json::parse(R"([{"source": "n", "targets": ["main_loop_3.n", "spin_loop_1.n"]}])"));
  EXPECT_THAT(answer.err, HasSubstr("error[budget]"));
  EXPECT_EQ(invoke({kQft, kQft, "--format", "qref"}).at("/program/children/1/name"), "qft_2");
}

TEST(BartiqSyntax, KeepsTheMeaningOfNaturals) {
  const auto translated = [](const char* formula) {
    return qref::inBartiqSyntax(formula, {{"n", "n"}, {"k'", "k_"}}).value_or("none");
  };
  EXPECT_EQ(translated("n*(n - 1)/2"), "floor(n*max(n - 1, 0)/2)");
  EXPECT_EQ(translated("2^(k' + 1)%3"), "mod(2**(k_ + 1), 3)");
  EXPECT_EQ(translated("if n == 0 then 0 else log2(n)"),
            "(1 - min(abs(n - 0), 1))*0 + (1 - (1 - min(abs(n - 0), 1)))*floor(log2(max(n, 1)))");
  EXPECT_EQ(translated("sum([n/(i + 1) for i in 0..n])"), "sum_over(floor(n/(i + 1)), i, 0, n - 1)");
  EXPECT_EQ(translated("maximum([n%(i + 1) for i in 0..n])"), "none");
  qref::Names names;
  EXPECT_THAT((Words{names.fresh("α"), names.fresh("β"), names.fresh("from"), names.fresh("oo")}),
              ElementsAre("_", "__2", "from_", "oo_"));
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
