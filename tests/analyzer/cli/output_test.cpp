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

TEST_F(ReportFile, OfEachFurtherFormatIsWhatThatFormatGivesAlone) {
  const Words command{write("a.pqm", hadamards("n")), "--budget", "gates <= 3"};
  const Words formats{"html", "json", "text", "sarif", "markdown", "qref", "latex"};
  Words flags;
  for (const std::string& format : formats)
    flags.push_back("--also=" + std::string(format).append("=a=").append(format));
  const Answer answer = invoke(command + flags);
  EXPECT_EQ(answer.exitCode, 1);
  EXPECT_EQ(answer.out, invoke(command).out);
  for (const std::string& format : formats) {
    invoke(command + Words{"--format", format, "-o", "alone"});
    EXPECT_EQ(read("a=" + format), read("alone")) << format;
  }
}

TEST_F(ReportFile, ThatFailsLeavesTheOthersWritten) {
  expectError(invoke({kQft, "--json", "--also", "html=missing/a.html", "--also", "json=b.json"}), "io",
              "a.html");
  EXPECT_EQ(json::parse(read("b.json"))["status"], "error");
  EXPECT_EQ(fileCount(), 1);
}

TEST_F(ReportFile, OfAFurtherFormatNeedsAFormatAndAFileOfItsOwn) {
  const Words command{write("a.pqm", hadamards("n")), "--json", "--also"};
  for (const char* value : {"json", "json=", "json=-"})
    expectError(invoke(command + Words{value}), "usage", "a format and a file");
  expectError(invoke(command + Words{"pdf=b"}), "usage", "sarif");
  expectError(invoke(command + Words{"json=./a.pqm"}), "usage", "overwrite");
  expectError(invoke(command + Words{"html=b", "-o", "./b"}), "usage", "twice");
  EXPECT_EQ(fileCount(), 1);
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
