// The checker on its own, with right and wrong answers that no solver made.

#include "constraints/checker/checker.hpp"

#include <gtest/gtest.h>

#include "constraints/checker/inductions.hpp"
#include "constraints/evidence/grounds.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/series.hpp"
#include "constraints/solve/audit.hpp"

namespace pqm::algebra {
namespace {

using enum Standing;
using Kind = Solution::Kind;

class TheChecker : public ::testing::Test {
 protected:
  static constexpr Hints kHonest{guess::closedForm, guess::upperBound};

  static Standing standingOf(const Requirements& requirements, const Hints& hints = kHonest,
                             Work forProofs = Work{2'000'000}) {
    Checker checker(hints, forProofs);
    requirements(checker);
    return checker.standing();
  }

  Requirements folds(Fold fold, Expr body, Expr result) const {
    return [=, this](Checker& checker) { checker.requireFold(fold, range_, body, result, {}); };
  }

  static Requirements isAtMost(Expr value, Expr bound) {
    return [=](Checker& checker) {
      checker.require({"a test", {{}, value, Comparison::Relation::AtMost, bound}});
    };
  }

  Standing ofLoop(Expr next, const StateFormula& state) const {
    return standingOf([&](Checker& checker) {
      requireSolution(checker, {{state_, {}, next}}, range_, {}, {state});
    });
  }

  Expr f(Expr first, Expr second) const { return unknown(function_, {first, second}); }

  Recursion recursion(Expr value, std::vector<Recursion::Call> calls, Cond domain = {}) const {
    return {{n_.atom()->symbol, a_.atom()->symbol}, domain, std::move(calls), {{function_, value}}};
  }

  Standing ofRecursion(const Recursion& recursion, const Solution& solution) const {
    return standingOf([&](Checker& checker) {
      requireSolution(checker, recursion, recursion.equations[0], {{function_, solution}});
    });
  }

  Workspace workspace_;
  Expr n_{freshSymbol("n")};
  Expr a_{freshSymbol("a")};
  Range range_{freshSymbol("i"), n_};
  Expr i_{range_.index};
  Symbol state_ = freshSymbol("x");
  Expr x_{state_};
  Symbol function_ = freshSymbol("f");
  Expr coin_ = unknown(freshSymbol("coin"), {i_}, Expr(1));
};

TEST_F(TheChecker, TellsTheValueOfAFoldFromOneThatIsOff) {
  const Expr triangle = scaled(n_ * (n_ - 1), Rational(1) / 2);
  EXPECT_EQ(standingOf(folds(Fold::Sum, i_, triangle)), Proved);
  EXPECT_EQ(standingOf(folds(Fold::Sum, i_, triangle + n_)), Disproved);
  EXPECT_EQ(standingOf(folds(Fold::Maximum, i_, monus(n_, 1))), Proved);
  EXPECT_EQ(standingOf(folds(Fold::Maximum, i_, n_ - 1)), Disproved);
  // Wrong only far past the small sizes.
  EXPECT_EQ(standingOf(folds(Fold::Sum, indicator(atLeast(i_, 5000)), monus(n_, 5001))), Disproved);
}

TEST_F(TheChecker, BelievesNoHint) {
  constexpr Hints kLying{[](Fold, const Range& range, Expr, Cond) { return range.count; },
                         [](Expr, Cond, Without) { return std::optional(Expr()); }};
  EXPECT_EQ(standingOf(folds(Fold::Sum, i_, n_), kLying), Disproved);
  EXPECT_NE(standingOf(isAtMost(unsolved(Fold::Sum, range_, coin_ * i_), n_ * n_), kLying), Proved);
  EXPECT_EQ(standingOf(isAtMost(unsolved(Fold::Sum, range_, coin_ * i_), n_ * n_)), Proved);
}

TEST_F(TheChecker, WithNoWorkLeftProvesNothingAndStillDisproves) {
  EXPECT_EQ(standingOf(folds(Fold::Sum, 2 * i_, n_ * (n_ - 1)), kHonest, Work{}), Undecided);
  EXPECT_EQ(standingOf(folds(Fold::Sum, 2 * i_, n_ * n_), kHonest, Work{}), Disproved);
}

TEST_F(TheChecker, HoldsACeilingToTheWorstOutcomes) {
  const Expr heads = unsolved(Fold::Sum, range_, coin_);
  EXPECT_EQ(standingOf(isAtMost(heads, n_)), Proved);
  EXPECT_EQ(standingOf(isAtMost(heads, monus(n_, 1))), Disproved);
}

TEST_F(TheChecker, ProvesTheStatesOfALoopByBaseAndStep) {
  EXPECT_EQ(ofLoop(2 * x_ + 1, {power(2, i_) - 1}), Proved);
  EXPECT_EQ(ofLoop(2 * x_ + 1, {2 * power(2, i_) - 1}), Disproved);
  EXPECT_EQ(ofLoop(2 * x_ + 1, {i_}), Disproved);

  const auto between = [&](Expr floor, Expr room) {
    const Expr slack = unknown(freshSymbol("slack"), {i_}, room);
    return StateFormula{floor + slack, slack.atom()};
  };
  EXPECT_EQ(ofLoop(x_ + 1 + coin_, between(i_, i_)), Proved);
  EXPECT_EQ(ofLoop(x_ + 1 + 2 * coin_, between(i_, i_)), Disproved);
  EXPECT_EQ(ofLoop(x_ + 2 * coin_, between(i_, i_)), Disproved);
}

TEST_F(TheChecker, SeesAChainThatRunsPastItsSecondStop) {
  const Cond goesOn = atLeast(n_, 1) && !equal(a_, 55);
  const Recursion early =
      recursion(choose(goesOn, 1 + f(n_ - 1, a_ - 1), {}), {{goesOn, {n_ - 1, a_ - 1}}}, atLeast(a_, 55));
  EXPECT_EQ(ofRecursion(early, {Kind::Exact, min(n_, a_ - 55)}), Proved);
  EXPECT_EQ(ofRecursion(early, {Kind::Exact, n_}), Disproved);
  EXPECT_EQ(ofRecursion(early, {Kind::Upper, n_}), Proved);
  EXPECT_EQ(ofRecursion(early, {Kind::Upper, min(n_, 200)}), Disproved);
}

TEST_F(TheChecker, DoesNotPutACeilingWhereACallIsSubtracted) {
  const Cond goesOn = atLeast(n_, 1);
  const Recursion difference = recursion(choose(goesOn, 9 * monus(f(0, 1), f(0, 0)), min(a_, 1)),
                                         {{goesOn, {0, 1}}, {goesOn, {0, 0}}});
  EXPECT_EQ(ofRecursion(difference, {Kind::Upper, 1}), Disproved);
  EXPECT_EQ(ofRecursion(difference, {Kind::Upper, choose(goesOn, 9, 1)}), Proved);
}

TEST_F(TheChecker, LetsNoSolutionNameAnUnknownOfOneCall) {
  const Cond goesOn = atLeast(n_, 1);
  const Expr outcome = unknown(freshSymbol("outcome"), {}, Expr(1));
  const Recursion tosses = recursion(choose(goesOn, outcome + f(n_ - 1, a_), {}), {{goesOn, {n_ - 1, a_}}});
  EXPECT_EQ(ofRecursion(tosses, {Kind::Exact, n_ * outcome}), Undecided);
  EXPECT_EQ(ofRecursion(tosses, {Kind::Upper, n_}), Proved);
}

TEST_F(TheChecker, TakesNoNegativeCostForAProofThatCallsReturn) {
  Recursion endless = recursion(1 + f(n_ + 1, a_), {{{}, {n_ + 1, a_}}});
  EXPECT_EQ(ofRecursion(endless, {Kind::Exact, -n_}), Proved);
  endless.coverage = Recursion::Coverage::All;
  EXPECT_EQ(ofRecursion(endless, {Kind::Exact, -n_}), Disproved);
}

TEST_F(TheChecker, DropsWhatItDisprovesAndLeavesTheRestAsGrounds) {
  const auto right = withGrounds([&] { return survivesCheck(isAtMost(coin_, 1)); });
  EXPECT_TRUE(right.value && right.grounds.isCertified);
  const auto open = withGrounds([&] { return survivesCheck([](Checker& checker) { checker.giveUp(); }); });
  EXPECT_TRUE(open.value && !open.grounds.isCertified);
  EXPECT_FALSE(passesCheck(isAtMost(coin_, 0)));
  EXPECT_TRUE(disproofs().empty());
  EXPECT_FALSE(survivesCheck(isAtMost(coin_, 0)));
  EXPECT_EQ(disproofs().size(), 1U);
}

}  // namespace
}  // namespace pqm::algebra
