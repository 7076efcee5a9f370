// The scripts of `--emit-smt`, checked by another solver.

#include <cstdio>
#include <fstream>
#include <map>
#include <regex>

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

class Proofs : public OutputFile {
 protected:
  static std::string textOf(const fs::path& script) {
    std::ostringstream text;
    text << std::ifstream(script).rdbuf();
    return text.str();
  }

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
  std::string script = textOf(folder_ / "qft.qft.0001.smt2");
  EXPECT_THAT(script, ::testing::StartsWith("; Establishes "));
  script.replace(script.rfind("(assert (not "), std::string("(assert (not ").size(), "(assert (and true ");
  std::ofstream(folder_ / "flipped.smt2") << script;
  EXPECT_EQ(recheck(folder_ / "flipped.smt2"), "sat\n");
}

TEST_F(Proofs, StateTheBaseAndTheStepOfEachBound) {
  const std::string program = PQM_SOURCE_DIR "/tests/programs/recursion/pebbling.pqm";
  const Answer answer = invoke({program, "--json", "--metrics", "gates", "--emit-smt", folder_});
  ASSERT_EQ(boundIn(answer, "gates")["bound"], "3^k");
  std::map<std::string, std::string> byRole;
  for (const fs::directory_entry& file : fs::directory_iterator(folder_)) {
    const std::string script = textOf(file);
    if (script.find("; Part of the proof of gates == 3^k\n") != std::string::npos)
      byRole[script.substr(0, script.find('\n'))] = script;
  }
  ASSERT_THAT(byRole, ::testing::ElementsAre(::testing::Key("; Establishes the base of a recursion."),
                                             ::testing::Key("; Establishes the step of a recursion.")));
  for (const auto& entry : byRole) {
    std::ofstream(folder_ / "right.smt2") << entry.second;
    EXPECT_EQ(recheck(folder_ / "right.smt2"), "unsat\n");
    // The script is about the formula: with another in its place, it is no longer `unsat`.
    const std::regex formula(R"((\(define-fun _solution\S+ \(.*\)\) Int) (.*)\)\n)");
    std::ofstream(folder_ / "wrong.smt2") << std::regex_replace(entry.second, formula, "$1 (+ 1 $2))\n");
    EXPECT_THAT(recheck(folder_ / "wrong.smt2"), ::testing::AnyOf("sat\n", "unknown\n"));
  }
}

TEST(Certified, IsNineInTenOfTheBoundsOfLoopsAndRecursions) {
  std::map<std::string, int> certified;
  int programs = 0;
  for (const char* group : {"loops", "recursion"}) {
    for (const fs::directory_entry& file :
         fs::directory_iterator(fs::path(PQM_SOURCE_DIR "/tests/programs") / group)) {
      const Answer answer = invoke({file.path(), "--json", "--metrics", "qubits,gates"});
      for (const char* metric : {"qubits", "gates"})
        certified[metric] += boundIn(answer, metric)["certified"] == true ? 1 : 0;
      ++programs;
    }
  }
  for (const auto& [metric, count] : certified) EXPECT_GE(10 * count, 9 * programs) << metric;
}

TEST(Certified, IsSaidOfEachBoundOnItsOwn) {
  // The checker cannot follow a sum over the bits of an index. No such sum is under the other bounds.
  const Answer answer = invokeOn(R"(def main(k: Nat)(qs: Qubit[2^k]) = {
    for q in qs { T(q); }
    for b in 0..k { for i in 0..2^k { if (i / 2^b) % 2 == 0 { H(qs[i]); } } }
    qs })",
                                 {"--metrics", "qubits,gates,t_count"});
  EXPECT_EQ(boundIn(answer, "gates")["certified"], false);
  EXPECT_EQ(boundIn(answer, "t_count")["certified"], true);
  EXPECT_EQ(boundIn(answer, "qubits")["certified"], true);
}

}  // namespace

}  // namespace pqm::cli_test
