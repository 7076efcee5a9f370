// Where a report goes, and what happens when it cannot be written.

#include "tests/analyzer/cli/project.hpp"

namespace pqm::cli_test {
namespace {

using testing::HasSubstr;
using ReportFile = Project;

TEST_F(ReportFile, GetsTheReportWhileTheTerminalGetsText) {
  const Answer answer = invoke({kQft, "--json", "-o", "report.json"});
  EXPECT_THAT(answer.out, HasSubstr("ok: "));
  EXPECT_EQ(json::parse(std::ifstream("report.json"))["status"], "ok");
  EXPECT_EQ(fileCount(), 1);
}

TEST_F(ReportFile, HasTheFormatOfItsExtensionUnlessOneIsGiven) {
  invoke({kQft, "-o", "report.json"});
  EXPECT_EQ(json::parse(std::ifstream("report.json"))["status"], "ok");
  invoke({kQft, "--format", "text", "-o", "text.json"});
  EXPECT_FALSE(json::accept(std::ifstream("text.json")));
  EXPECT_EQ(invoke({"export", kQft, "--param", "n=2", "-o", "qft.svg"}).exitCode, 0);
}

TEST_F(ReportFile, ThatCannotBeWrittenIsAnError) {
  expectError(invoke({kQft, "--json", "-o", "missing/report.json"}), "io", "report.json");
}

TEST_F(ReportFile, IsNeverAnInput) {
  const fs::path input = "qft.pqm";
  fs::copy_file(kQft, input);
  expectError(invoke({input, "--json", "-o", input}), "usage", "overwrite");
  EXPECT_EQ(fs::file_size(input), fs::file_size(kQft));
}

TEST_F(ReportFile, IsNotTouchedByAskingForHelpOrTheVersion) {
  const std::string input = write("a.pqm", hadamards("n"));
  for (const char* flag : {"--help", "--version"}) {
    EXPECT_EQ(invoke({input, "-o", input, flag}).exitCode, 0);
    EXPECT_EQ(read(input), hadamards("n")) << flag;
  }
}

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
