#include <latch>

#include "analyzer/driver/tasks.hpp"
#include "tests/analyzer/cli/project.hpp"

namespace pqm::cli_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using ManyFiles = Project;

TEST_F(ManyFiles, GiveTheSameBytesOnAnyNumberOfThreads) {
  Words files{kQft, write("broken.pqm", "def main = ("), "missing.pqm", write("empty.pqm", "-- nothing\n")};
  for (int i = 0; i < 8; ++i) {
    const std::string name = "e" + std::to_string(i);
    files.push_back(
        write(name + ".pqm", hadamards("n^" + std::to_string(i % 3), name + "(n: Nat)(q: Qubit)")));
  }
  const Words flags{"--budget", "gates <= n + 1", "--json", "--jobs"};
  const Answer alone = invoke(files + flags + Words{"1"});
  EXPECT_EQ(invoke(files + flags + Words{"5"}).out, alone.out);
  EXPECT_EQ(alone.exitCode, 2);
  EXPECT_THAT(alone.entryNames(), ElementsAre("qft", "e0", "e1", "e2", "e3", "e4", "e5", "e6", "e7"));
  Words about;
  for (const json& diagnostic : alone.at("/diagnostics"))
    about.push_back(diagnostic.value("entry", diagnostic["file"].get<std::string>()));
  EXPECT_THAT(about, ElementsAre("broken.pqm", "missing.pqm", "empty.pqm", "qft", "e2", "e5"));
  EXPECT_THAT(alone.at("/diagnostics/2/message").get<std::string>(), HasSubstr("nothing to analyse"));
}

TEST_F(ManyFiles, AreNotHiddenByAFlagThatFitsOnlyABrokenOne) {
  const Answer answer =
      invoke({write("broken.pqm", "def main(m: Nat) = ("), kQft, "--assume", "m <= 4", "--json"});
  EXPECT_THAT(answer.entryNames(), ElementsAre("qft"));
  expectError(invoke({kQft, "--jobs", "0", "--json"}), "usage", "1 or more");
}

TEST(Tasks, RunSideBySideAndReportInOrder) {
  Progress progress;
  std::latch secondIsDone(1);
  const std::vector<Task> tasks{{"first",
                                 [&](Report&) {
                                   secondIsDone.wait();
                                   fail(Code::Io, {}, "late");
                                 }},
                                {"second", [&](Report&) {
                                   secondIsDone.count_down();
                                   throw std::bad_alloc();
                                 }}};
  Report report;
  performAll(tasks, 2, progress, report);
  ASSERT_EQ(report.findings.size(), 2U);
  EXPECT_EQ(report.findings[0].diagnostic.message, "late");
  EXPECT_EQ(report.findings[1].file, "second");
  EXPECT_EQ(report.status, Status::Error);
}

TEST(Tasks, GetNoMoreThreadsThanTheAddressSpaceHolds) {
  EXPECT_EQ(threadsWithin(1'000'000'000, 16), 1U);
  EXPECT_EQ(threadsWithin(std::uint64_t{3} << 30U, 16), 3U);
  EXPECT_EQ(threadsWithin(UINT64_MAX, 16), 16U);
  EXPECT_EQ(threadsWithin(UINT64_MAX, 0), 1U);
}

TEST_F(ManyFiles, ShowProgressOnATerminalAloneAndEraseIt) {
  const Words files{write("a.pqm", hadamards("n")), write("b.pqm", hadamards("n")), "--jobs", "1"};
  std::istringstream in;
  std::ostringstream out;
  std::ostringstream err;
  runCommandLine(files, {.in = in, .out = out, .err = err, .progressAfter = std::chrono::milliseconds(0)});
  EXPECT_THAT(err.str(), testing::ContainsRegex("1 of 2 done, [0-9]+ s\\] analysing b.pqm"));
  EXPECT_THAT(err.str(), testing::EndsWith("\r\x1B[K"));
  const Answer piped = invoke(files);
  EXPECT_EQ(piped.out, out.str());
  EXPECT_EQ(piped.err, "");
}

TEST_F(ManyFiles, GiveTheWarningOfASharedImportOnce) {
  write("shared.pqm", "gate G : Circ(Qubit, Qubit) costs { Tofoli = 1 }");
  const std::string user = "import \"shared.pqm\"\ndef main(q: Qubit) = G(q)";
  const std::string text = invoke({write("a.pqm", user), write("b.pqm", user)}).err;
  ASSERT_THAT(text, HasSubstr("warning"));
  EXPECT_EQ(text.find("warning"), text.rfind("warning"));
}

}  // namespace
}  // namespace pqm::cli_test
