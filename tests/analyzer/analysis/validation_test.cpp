// Validation, of an analysis that has been misled on purpose.

#include <gmock/gmock.h>

#include "analyzer/driver/entry_analysis.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {
namespace {

/// The interpreter is told that the loop on line 1 changes nothing, so it takes `c` for a constant. The
/// machine does not need telling.
Report misledAnalysisOf(Program& program, const std::vector<std::string>& budgets = {}) {
  AnalysisRequest request{.entry = program.find("main")};
  for (const core::Term* term : core::termsReachableFrom(*request.entry->entry->call)) {
    auto* loop = std::get_if<core::term::Loop>(&const_cast<core::Term*>(term)->node);
    if (loop != nullptr && term->span.start().line == 1) loop->carried.clear();
  }
  for (const std::string& budget : budgets)
    request.budgets.push_back(program.compileBudget(*request.entry, budget));
  return analyzeEntry(program, request);
}

/// `c` is n in a run.
Program withGates(const std::string& count) {
  return Program::fromText("wrong.pqm",
                           "def main(n: Nat, m: Nat)(q: Qubit) = { let c = 0; for _ in 0..n { c = c + 1; }\n"
                           "for _ in 0.." +
                               count + " { H(q); } q }",
                           Language::Pqm);
}

/// The analysis is wrong just where `factor` is not 0, and no formula shows where that is.
void expectCaught(const std::string& factor) {
  Program program = withGates("(" + factor + ") * c");
  const Report report = misledAnalysisOf(program);
  EXPECT_EQ(report.status, Status::Internal) << factor;
  EXPECT_GT(report.entries.at(0).validation->violations, 0U);
  EXPECT_THAT(report.findings.at(0).diagnostic.message, ::testing::HasSubstr("the analysis is wrong"));
}

TEST(Validation, TurnsAWrongBoundIntoExitFour) { expectCaught("1"); }

TEST(Validation, PassesWhereTheErrorHasNoEffect) {
  Program program = withGates("0 * c + m");
  EXPECT_EQ(misledAnalysisOf(program).status, Status::Ok);
}

TEST(Validation, RunsAtTheNumbersInTheProgram) {
  // Each is 1 at a few sizes only: a constant, its neighbour, and the difference of two.
  expectCaught("1 - (n - 55) - (55 - n)");
  expectCaught("1 - (n + 1 - 80) - (80 - (n + 1))");
  expectCaught("1 - (n + 55 - 80) - (80 - (n + 55))");
  expectCaught("1 - (m - 40) - (40 - m) - n / 40");
}

TEST(Validation, RunsWellPastThemAll) {
  expectCaught("n / 40 - 1");
  expectCaught("n / 4 / 4 / 2");
}

TEST(Validation, HoldsAReplayAgainstTheFormulaThatCalledForIt) {
  // The formula has gates from n = 3^6 on, and no run has any. Only the replay goes that far.
  Program program = withGates("(n / 3^(2*3)) * (2 - c)");
  EXPECT_EQ(misledAnalysisOf(program).status, Status::Ok);
  const Report report = misledAnalysisOf(program, {"gates <= 0"});
  EXPECT_EQ(report.status, Status::Internal);
  EXPECT_EQ(report.entries.at(0).budgets.at(0).verdict, Verdict::Unknown);
}

}  // namespace
}  // namespace pqm
