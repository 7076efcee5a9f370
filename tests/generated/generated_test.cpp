#include <algorithm>
#include <iostream>
#include <sstream>

#include <gtest/gtest.h>

#include "tests/generated/batch.hpp"
#include "tests/generated/printer.hpp"

namespace pqm::generated {
namespace {

constexpr std::size_t kPrograms = 200;

template <typename Kind>
std::size_t percentOf(const Counts<Kind>& counts, Kind kind) {
  return 100 * counts[kind] / std::max<std::size_t>(counts.total(), 1);
}

TEST(GeneratedPrograms, BearOutWhatTheAnalyzerSays) {
  std::ostringstream failures;
  const Summary summary = run({.count = kPrograms, .mostShrunk = 2}, failures);
  std::cout << summary;
  EXPECT_EQ(failures.str(), "");

  // Neither trivial programs nor an analyzer that claims nothing can pass.
  for (std::size_t construct = 0; construct < kConstructs; ++construct)
    EXPECT_GE(summary.coverage[construct].programs, 1U) << nameOf(static_cast<Construct>(construct));
  const Tally& tally = summary.tally;
  for (const Metric metric : kStandardMetrics) {
    const Counts<Bound::Kind>& bounds = tally.bounds[static_cast<std::size_t>(metric)];
    EXPECT_GE(percentOf(bounds, Bound::Kind::Exact), 55U) << nameOf(metric);
    EXPECT_LE(percentOf(bounds, Bound::Kind::None), 12U) << nameOf(metric);
  }
  EXPECT_GE(percentOf(tally.bounds[static_cast<std::size_t>(Metric::Gates)], Bound::Kind::Upper), 4U);
  EXPECT_GE(percentOf(tally.safety, Verdict::Proved), 80U);
  EXPECT_GE(percentOf(tally.safety, Verdict::Refuted), 2U);
  EXPECT_GE(percentOf(tally.budgets, Verdict::Proved), 40U);
  EXPECT_GE(percentOf(tally.budgets, Verdict::Refuted), 15U);
  EXPECT_GE(tally.finishedRuns, 10 * kPrograms);
  EXPECT_GE(tally.varyingPrograms, kPrograms * 6 / 10);
}

TEST(GeneratedPrograms, AreWellTypedAtLargeSizesToo) {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const std::string source = print(Generator(Seed{seed}, Size{12}).program());
    const Program program = Program::fromText("generated.pqm", source, Language::Pqm);
    ASSERT_FALSE(program.hasErrors()) << program.diagnostics().front().message << "\n" << source;
    ASSERT_TRUE(program.find("main")->entry) << source;
  }
}

using Lie = std::function<void(Report&, EntryReport&)>;

Trial lying(const Lie& lie, Seed seed = {}) {
  const auto analyzer = [lie](const Program& program, const AnalysisRequest& request) {
    Report report = analyzeEntry(program, request);
    lie(report, report.entries.back());
    return report;
  };
  return {.seed = seed, .analyzer = analyzer};
}

/// Some seeds set no budget, or none that the lie affects.
std::string_view failureOf(const std::string& source, const Lie& lie) {
  Failure failure = Failure::None;
  for (std::uint64_t seed = 0; seed < 20 && failure == Failure::None; ++seed)
    failure = judge(source, lying(lie, Seed{seed})).failure;
  return nameOf(failure);
}

Lie claiming(Metric metric, Bound::Kind kind, const std::string& formula) {
  return [=](Report& /*report*/, EntryReport& entry) {
    if (entry.budgets.empty()) entry.metrics[static_cast<std::size_t>(metric)].bound = Bound{kind, formula};
  };
}

constexpr const char* kLayer = "def main(qs: Qubit[n]) = { for q in qs { H(q); } qs }";
constexpr const char* kFaultsLate = "def main(qs: Qubit[n]) = { if n > 8 { H(qs[n]); } qs }";

TEST(Oracle, CatchesAWrongBound) {
  using enum Bound::Kind;
  EXPECT_EQ(failureOf(kLayer, claiming(Metric::Gates, Upper, "n + 1")), "none");
  EXPECT_EQ(failureOf(kLayer, claiming(Metric::Gates, Upper, "min(n, 9)")), "bound too low");
  EXPECT_EQ(failureOf(kLayer, claiming(Metric::Depth, Exact, "n")), "not exact");
  EXPECT_EQ(failureOf(kLayer, claiming(Metric::Gates, Upper, "n +")), "unreadable formula");
  EXPECT_EQ(failureOf(kLayer, claiming(Metric::Gates, Upper, "n*n/n")), "unreadable formula");
  EXPECT_EQ(failureOf(kLayer, [](Report&, EntryReport& entry) { entry.gateCounts.clear(); }),
            "unlisted gate");
  EXPECT_EQ(failureOf(kLayer, [](Report&, EntryReport& entry) { entry.metrics[0].value = 3; }),
            "wrong value");
}

TEST(Oracle, CatchesAWrongVerdictOnSafety) {
  EXPECT_EQ(failureOf(kFaultsLate, [](Report&, EntryReport& entry) { entry.safety = Verdict::Proved; }),
            "false safety");
  EXPECT_EQ(failureOf(kFaultsLate,
                      [](Report& report, EntryReport&) {
                        report.findings.at(0).witness->parameters[0].value = mpz_class(8);
                      }),
            "false fault witness");
}

TEST(Oracle, CatchesAWrongVerdictOnABudget) {
  const Lie provesAll = [](Report& /*report*/, EntryReport& entry) {
    for (BudgetResult& result : entry.budgets) result.verdict = Verdict::Proved;
  };
  const Lie exaggerates = [](Report& /*report*/, EntryReport& entry) {
    for (BudgetResult& result : entry.budgets) {
      if (result.witness) ++*result.witness->value;
    }
  };
  EXPECT_EQ(failureOf(kLayer, provesAll), "false budget proof");
  EXPECT_EQ(failureOf(kLayer, exaggerates), "false budget witness");
}

TEST(Oracle, SurvivesWhateverGoesWrong) {
  EXPECT_EQ(failureOf(kLayer, [](Report&, EntryReport&) { std::abort(); }), "crash");
  EXPECT_EQ(failureOf(kLayer, [](Report&, EntryReport&) { throw std::logic_error("planted"); }), "exception");
  EXPECT_EQ(failureOf(kLayer, [](Report& report, EntryReport&) { report.escalate(Status::Internal); }),
            "internal status");
  EXPECT_EQ(failureOf("def main(q: Qubit) = (q, q)", {}), "rejected by the front end");
}

TEST(Shrinker, LeavesLittleButTheCause) {
  const Trial trial = lying([](Report& /*report*/, EntryReport& entry) {
    std::erase_if(entry.gateCounts, [](const Cost& cost) { return core::nameOf(cost.quantity) == "T"; });
  });
  const auto linesOf = [](const std::string& text) { return std::count(text.begin(), text.end(), '\n'); };
  for (std::uint64_t seed = 0;; ++seed) {
    ASSERT_LT(seed, 200U);
    const Node program = Generator(Seed{seed}, Size{2}).program();
    if (linesOf(print(program)) < 15) continue;
    const Judgement judgement = judge(print(program), trial);
    if (judgement.failure != Failure::UnlistedGate) continue;
    const std::string shrunk = print(shrinkFailure(program, trial, judgement));
    EXPECT_EQ(nameOf(judge(shrunk, trial).failure), "unlisted gate");
    EXPECT_LE(linesOf(shrunk), linesOf(print(program)) * 2 / 3) << shrunk;
    EXPECT_EQ(shrunk.find("T("), shrunk.rfind("T(")) << shrunk;
    return;
  }
}

}  // namespace
}  // namespace pqm::generated
