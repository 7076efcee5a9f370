// The scripts of `--emit-smt`, checked by another solver.

#include <cstdio>
#include <fstream>

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

class Proofs : public OutputFile {
 protected:
  /// cvc5's verdict on a script, within a counted effort.
  static std::string recheck(const fs::path& script) {
    const std::string command = "cvc5 --rlimit=20000 --tlimit-per=3000 '" + script.string() + "' 2>&1";
    FILE* pipe = popen(command.c_str(), "r");
    std::string answer;
    for (int letter = 0; pipe != nullptr && (letter = std::fgetc(pipe)) != EOF;)
      answer += static_cast<char>(letter);
    if (pipe != nullptr) pclose(pipe);
    return answer;
  }
};

TEST_F(Proofs, OfTheExamplesAreConfirmedByAnotherSolver) {
  Words arguments{"--emit-smt", folder_};
  for (const fs::directory_entry& example : fs::directory_iterator(PQM_SOURCE_DIR "/examples"))
    arguments.push_back(example.path());
  ASSERT_EQ(invoke(arguments).exitCode, 0);
  int total = 0;
  int confirmed = 0;
  for (const fs::directory_entry& script : fs::directory_iterator(folder_)) {
    const std::string answer = recheck(script);
    EXPECT_THAT(answer, ::testing::AnyOf("unsat\n", "unknown\n")) << std::ifstream(script.path()).rdbuf();
    confirmed += answer == "unsat\n" ? 1 : 0;
    ++total;
  }
  std::printf("cvc5 confirms %d of %d obligations\n", confirmed, total);
  EXPECT_GT(total, 100);
  EXPECT_GE(confirmed * 10, total * 8);
}

TEST_F(Proofs, ChangeNoResultAndCanBeRefuted) {
  EXPECT_EQ(invoke({kQft, "--json", "--emit-smt", folder_}).out, invoke({kQft, "--json"}).out);
  // Without the negation, a true claim leaves a script that can be satisfied.
  std::ostringstream text;
  text << std::ifstream(folder_ / "qft.qft.0001.smt2").rdbuf();
  std::string script = text.str();
  EXPECT_THAT(script, ::testing::StartsWith("; Establishes "));
  script.replace(script.rfind("(assert (not "), std::string("(assert (not ").size(), "(assert (and true ");
  std::ofstream(folder_ / "flipped.smt2") << script;
  EXPECT_EQ(recheck(folder_ / "flipped.smt2"), "sat\n");
}

}  // namespace

}  // namespace pqm::cli_test
