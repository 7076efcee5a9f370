// Numbers, builders and rewriting, against plain evaluation.

#include <gtest/gtest.h>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "tests/constraints/property.hpp"

namespace pqm::algebra::testing {
namespace {

using enum Variable;

TEST(Rationals, AgreeWithGmpOnBothSidesOfAWord) {
  std::vector<mpq_class> values;
  for (const char* top : {"0", "1", "6", "46341", "2147483647", "2147483648", "2147483649",
                          "4611686018427387904", "18446744073709551617"}) {
    for (const char* bottom : {"1", "-1", "4", "-2147483647", "2147483648", "-18446744073709551616"})
      values.emplace_back(Integer(top), Integer(bottom)).canonicalize();
  }
  for (const mpq_class& a : values) {
    const Rational x(a);
    EXPECT_TRUE(floorOf(x) <= a && a < floorOf(x) + 1) << a;
    for (const mpq_class& b : values) {
      const Rational y(b);
      EXPECT_EQ((x + y).text(), mpq_class(a + b).get_str());
      EXPECT_EQ((x - y).text(), mpq_class(a - b).get_str());
      EXPECT_EQ((x * y).text(), mpq_class(a * b).get_str());
      EXPECT_EQ(x < y, a < b);
      EXPECT_EQ(x == y, a == b);
      EXPECT_EQ((x + y - y).hash(), x.hash());
      if (b == 0) continue;
      EXPECT_EQ((x / y).text(), mpq_class(a / b).get_str());
      const Rational measure = commonMeasure(x, y);
      EXPECT_TRUE((x / measure).isInteger() && commonMeasure(x / measure, y / measure) == 1) << a << " " << b;
    }
  }
}

TEST(Builders, KeepTheValueOfEveryNumber) {
  expectHolds({.cases = 600,
               .generate = [](Random& random) { return Trees{anyNumber(random, 3)}; },
               .check =
                   [](Trial& trial, const Trees& trees) {
                     const Expr built = trial.expr(trees[0]);
                     trial.everywhere([&](const Valuation& at) {
                       const Rational truth = valueOf(trees[0], at);
                       trial.requireEqual(trial.valueOf(built, at), truth, "the formula", at);
                       trial.require(!built.isPlainlyNonNegative() || truth >= 0, "isPlainlyNonNegative", at);
                       trial.require(!isIntegerValued(built) || truth.isInteger(), "isIntegerValued", at);
                     });
                   }});
}

TEST(Builders, KeepTheTruthOfEveryCondition) {
  const auto generate = [](Random& random) {
    return Trees{randomTree(random, Sort::Truth, 3, anyVocabulary(random))};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Cond built = trial.cond(trees[0]);
    trial.everywhere([&](const Valuation& at) {
      trial.require(trial.holds(built, at) == holds(trees[0], at), "the condition agrees", at);
    });
  };
  expectHolds({400, 0, generate, check});
}

TEST(Substitution, IsEvaluationAtTheReplacements) {
  const auto generate = [](Random& random) {
    // A replacement may mention the index of a sum that it is put into.
    const Vocabulary capturing{.variables = {N, M, I}, .series = true};
    return Trees{anyNumber(random, 3), randomTree(random, Sort::Natural, 2, capturing),
                 randomTree(random, Sort::Natural, 1)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Expr replaced = substituting({{trial.symbol(N), trial.expr(trees[1])},
                                        {trial.symbol(M), trial.expr(trees[2])}})(trial.expr(trees[0]));
    trial.everywhere([&](const Valuation& at) {
      Valuation moved = at;
      moved[N] = valueOf(trees[1], at).numerator();
      moved[M] = valueOf(trees[2], at).numerator();
      const Rational truth = valueOf(trees[0], moved);
      trial.requireEqual(trial.valueOf(replaced, at), truth, "the substituted formula", at);
    });
  };
  expectHolds({300, 0, generate, check});
}

}  // namespace
}  // namespace pqm::algebra::testing
