#include "tests/analyzer/cli/formats.hpp"

namespace pqm::cli_test {
namespace {

using testing::HasSubstr;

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

TEST_F(Formats, JsonAndSarifHaveTheNotesOfTheTerminal) {
  const std::string source = "def main(q: Qubit) = Rz(0.1)(q)";
  const std::string note = "t_count is T and Tdg alone; the rotations are not in it";
  EXPECT_EQ(render("json", source).at("/entries/0/notes"), json::array({note}));
  const json run = render("sarif", source).at("/runs/0");
  EXPECT_EQ(run["invocations"][0]["toolExecutionNotifications"].at(0)["message"]["text"],
            "src/a.pqm: main: " + note);
  EXPECT_EQ(run["results"], json::array());
}

TEST_F(Formats, SarifFingerprintsOutlastMovedLinesAndTellBudgetsApart) {
  const auto fingerprint = [](const std::string& source, const std::string& result) {
    return render("sarif", source).at("/runs/0/results/" + result + "/partialFingerprints/pqmFinding~1v1");
  };
  EXPECT_EQ(fingerprint(kTwoParts, "0"), fingerprint(std::string("\n\n") + kTwoParts, "0"));
  EXPECT_NE(fingerprint(kTwoParts, "0"), fingerprint(kTwoParts, "1"));
}

TEST_F(Formats, SarifLeavesTheLineHashToTheUpload) {
  EXPECT_THAT(render("sarif", kTwoParts).out, testing::Not(HasSubstr("primaryLocationLineHash")));
}

TEST_F(Formats, SarifOfAFileWithAnErrorIsASuccessfulRun) {
  for (const char* source : {"def main( =", "def main(q: Qubit) = Hh(q)", "import \"gone.pqm\"", ""}) {
    const Answer answer = render("sarif", source, {write("b.pqm", kTwoParts)});
    EXPECT_EQ(answer.exitCode, 2) << source;
    EXPECT_EQ(answer.at("/runs/0/invocations/0/executionSuccessful"), true) << source;
    EXPECT_GE(answer.at("/runs/0/results").size(), 3U) << source;
  }
  EXPECT_EQ(
      render("sarif", kTwoParts, {"--baseline", "gone.json"}).at("/runs/0/invocations/0/executionSuccessful"),
      false);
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

}  // namespace
}  // namespace pqm::cli_test
