// Builders, rewriting, provers and the writer, against plain evaluation.

#include <gtest/gtest.h>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/format/present.hpp"
#include "constraints/proof/laws.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/search.hpp"
#include "constraints/proof/simplify.hpp"
#include "tests/constraints/property.hpp"

namespace pqm::algebra::testing {
namespace {

using enum Variable;

Vocabulary everything() { return {.unknowns = true, .series = true}; }

Vocabulary anyVocabulary(Random& random) {
  return {.unknowns = random.percent(20), .series = random.percent(20)};
}

Tree anyNumber(Random& random, int depth) {
  const Sort sort = random.among({Sort::Natural, Sort::Whole, Sort::Fraction});
  return randomTree(random, sort, depth, anyVocabulary(random));
}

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

TEST(Simplify, KeepsTheValueWhereTheFactsHold) {
  const auto generate = [](Random& random) {
    return Trees{randomFacts(random), anyNumber(random, 3), randomTree(random, Sort::Truth, 3)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Cond facts = trial.cond(trees[0]);
    const Expr value = trial.expr(trees[1]);
    const Expr simpler = simplify(value, facts);
    const Cond condition = simplify(trial.cond(trees[2]), facts);
    const bool isWhole = isInteger(value, facts);
    if (simpler != value) trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      const Rational truth = valueOf(trees[1], at);
      trial.requireEqual(trial.valueOf(simpler, at), truth, "the simplified formula", at);
      trial.require(!isWhole || truth.isInteger(), "isInteger", at);
      trial.require(holds(trees[2], at) == trial.holds(condition, at), "the simplified condition agrees", at);
    });
  };
  expectHolds({300, 15, generate, check});
}

/// Two atoms of one kind with related operands, since many laws are about such pairs.
Tree relatedPair(Random& random) {
  const Tree first = randomTree(random, Sort::Fraction, 2, everything());
  Tree second = first;
  if (first.op == Op::Sum || first.op == Op::Maximum) {
    second.parts[1] = second.parts[1] + 1;
  } else if (!first.parts.empty() && sortOf(first.parts[0]) != Sort::Truth && first.op != Op::Power) {
    second.parts[0] = random.percent(50) ? 2 * second.parts[0] : second.parts[0] + random.between(1, 2);
  }
  return first + second;
}

TEST(Laws, HoldAtEveryPoint) {
  const auto generate = [](Random& random) { return Trees{relatedPair(random), anyNumber(random, 3)}; };
  const auto check = [](Trial& trial, const Trees& trees) {
    Theory theory = theoryOf({equal(trial.expr(trees[0]), 7), equal(trial.expr(trees[1]), 7)});
    const Atom* previous = nullptr;
    for (const Atom* atom : theory.atoms) {
      if (!atom->isPowerOfConstant()) continue;
      theory.laws.push_back(powerOutgrowsPolynomial(*atom, 3));
      if (previous != nullptr)
        theory.laws.push_back(powerGap(2, atom->operands[1], previous->operands[1], 1));
      previous = atom;
    }
    if (!theory.laws.empty()) trial.countAnswer();
    trial.everywhere([&](const Valuation& at) {
      // What is out of the trees' reach would take the algebra's evaluator long.
      valueOf(trees[0] + trees[1], at);
      for (const Law& law : theory.laws)
        trial.require(!trial.holds(law.premise, at) || trial.holds(law.conclusion, at), "a law", at);
    });
  };
  expectHolds({200, 60, generate, check});
}

/// The facts and the two sides of a true inequality, over random naturals.
Trees randomTheorem(Random& random) {
  const Tree a = randomTree(random, Sort::Natural, 1);
  const Tree b = randomTree(random, Sort::Natural, 1);
  const Tree c = randomTree(random, Sort::Natural, 1);
  const auto twoTo = [](const Tree& exponent) { return Tree(Op::Power, {2, exponent}); };
  const auto logOf = [](const Tree& value) { return Tree(Op::Log2, {value}); };
  return random.among<Trees>({
      {b <= a, {Op::Monus, {a, b}}, a - b},
      {always(), Tree(Op::Min, {a, b}) + Tree(Op::Max, {a, b}), a + b},
      {both(a <= b, b <= c), a, c},
      {a <= b, a * c, b * c},
      {b >= 1, a / b * b, a},
      {b >= 1, a % b + 1, b},
      {a <= b, a / 3, b / 3},
      {always(), a, a / 2 + (a + 1) / 2},
      {always(), a + 1, twoTo(a)},
      {a + 1 <= b, 2 * twoTo(a), twoTo(b)},
      {a >= 1, twoTo(logOf(a)), a},
      {a <= b, logOf(a), logOf(b)},
      {always(), a, twoTo({Op::CeilLog2, {a}})},
      {always(), {Op::Capped, {a, b}}, b},
  });
}

using Prover = bool (*)(Cond facts, Cond goal);

/// Shows each theorem, and never what is just beyond it: a strict inequality, or one without its facts.
Property provesTheoremsOnly(Prover prover, int cases, int leastProved) {
  const auto check = [prover](Trial& trial, const Trees& trees) {
    const auto isProved = [&](const Tree& facts, const Tree& goal) {
      if (!prover(trial.cond(facts), trial.cond(goal))) return false;
      trial.wherever(facts, [&](const Valuation& at) { trial.require(holds(goal, at), textOf(goal), at); });
      return true;
    };
    if (isProved(trees[0], trees[1] <= trees[2])) trial.countAnswer();
    isProved(trees[0], trees[1] + 1 <= trees[2]);
    isProved(always(), trees[1] <= trees[2]);
  };
  return {cases, leastProved, randomTheorem, check};
}

TEST(Proves, TheoremsAndNothingBeyond) { expectHolds(provesTheoremsOnly(proves, 300, 95)); }

TEST(Establishes, TheoremsAndNothingBeyond) { expectHolds(provesTheoremsOnly(establishes, 40, 95)); }

TEST(Decide, AgreesWithEveryPoint) {
  const auto generate = [](Random& random) {
    const Vocabulary vocabulary = anyVocabulary(random);
    return Trees{randomFacts(random, vocabulary), randomTree(random, Sort::Truth, 3, vocabulary)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const std::optional<bool> verdict = decide(trial.cond(trees[0]), trial.cond(trees[1]));
    if (!verdict) return;
    trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      trial.require(holds(trees[1], at) == verdict, "the verdict", at);
    });
  };
  expectHolds({500, 20, generate, check});
}

TEST(Proves, NeverRulesOutWhatAPointShows) {
  const auto generate = [](Random& random) { return Trees{anyNumber(random, 2), anyNumber(random, 3)}; };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Expr first = trial.expr(trees[0]);
    const Expr second = trial.expr(trees[1]);
    int visited = 0;
    trial.everywhere([&](const Valuation& at) {
      if (visited++ % 8 != 0) return;
      const Expr a(valueOf(trees[0], at));
      const Expr b(valueOf(trees[1], at));
      trial.require(!proves(equal(first, a), !equal(second, b)), "no proof that the values differ", at);
      trial.require(!proves(atMost(first, a), !atLeast(second, b)), "no proof that the second is less", at);
      trial.require(!proves(atLeast(first, a), !atMost(second, b)), "no proof that the second is more", at);
    });
  };
  expectHolds({150, 0, generate, check});
}

TEST(RangeOf, ContainsEveryValue) {
  const auto generate = [](Random& random) {
    return Trees{both(randomFacts(random), Tree(N) <= 9), randomTree(random, Sort::Whole, 2)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Expr value = trial.expr(trees[1]);
    if (!value.isPlainlyInteger()) return;
    const Interval range = rangeOf(trial.cond(trees[0]), value);
    if (range.most) trial.countAnswer();
    trial.wherever(trees[0], [&](const Valuation& at) {
      const Rational truth = valueOf(trees[1], at);
      trial.require(!range.least || truth >= *range.least, "the least value", at);
      trial.require(!range.most || truth <= *range.most, "the greatest value", at);
    });
  };
  expectHolds({400, 25, generate, check});
}

TEST(Search, FindsRealPointsAndMissesNone) {
  const auto generate = [](Random& random) {
    return Trees{{Op::And, {randomFacts(random), randomTree(random, Sort::Truth, 3, anyVocabulary(random))}}};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    const Cond condition = trial.cond(trees[0]);
    const Search smallest = smallestPoint(condition, {trial.symbol(N), trial.symbol(M), trial.symbol(K)});
    const auto sizeOf = [](const Valuation& at) { return Integer(at[N] + at[M] + at[K]); };
    const Valuation least = trial.valuationOf(smallest.point);
    const bool isFound = smallest.outcome == Search::Outcome::Found;
    if (isFound) trial.countAnswer();
    for (const Search& search : {findPoint(condition), smallest}) {
      const Valuation found = trial.valuationOf(search.point);
      if (search.outcome == Search::Outcome::Found) trial.require(holds(trees[0], found), "the point", found);
      trial.wherever(trees[0], [&](const Valuation& at) {
        trial.require(search.outcome != Search::Outcome::Impossible, "there is no point", at);
      });
    }
    // Among the smallest points the search is exhaustive.
    trial.wherever(both(trees[0], Tree(N) + M + K <= 8), [&](const Valuation& at) {
      if (isFound && !condition.traits().hasUnknown)
        trial.require(sizeOf(least) <= sizeOf(at), "smallest", at);
    });
  };
  expectHolds({60, 40, generate, check});
}

std::map<std::string, Integer> namedValues(const Valuation& at) {
  return {{"n", at[N]}, {"m", at[M]}, {"k", at[K]}, {"true", 1}, {"false", 0}};
}

void requireWritten(Trial& trial, const Formula& formula, const Rational& truth, const Valuation& at) {
  const std::optional<Integer> value = formula.evaluate(namedValues(at));
  // At a large point, having no value may only mean that it is too large.
  trial.require(value || at[N] + at[M] + at[K] > 6, formula.text() + " has a value", at);
  if (value) trial.requireEqual(*value, truth, formula.text(), at);
}

TEST(Present, WritesTheSameNumberAndNeverFaults) {
  const auto generate = [](Random& random) {
    return Trees{randomFacts(random), randomTree(random, Sort::Natural, 3, {.series = random.percent(25)})};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    Writer writer({}, {"n", "m", "k"});
    const std::optional<Formula> formula = present(trial.expr(trees[1]), trial.cond(trees[0]), writer);
    if (!formula) return;
    trial.countAnswer();
    trial.wherever(trees[0],
                   [&](const Valuation& at) { requireWritten(trial, *formula, valueOf(trees[1], at), at); });
  };
  expectHolds({200, 85, generate, check});
}

TEST(Writer, RoundsNumbersDownAndKeepsConditions) {
  const auto generate = [](Random& random) {
    return Trees{randomFacts(random), randomTree(random, Sort::Fraction, 2),
                 randomTree(random, Sort::Truth, 2)};
  };
  const auto check = [](Trial& trial, const Trees& trees) {
    Writer writer({}, {"n", "m", "k"});
    const Cond facts = trial.cond(trees[0]);
    try {
      const Formula number = writer.write(trial.expr(trees[1]), facts);
      const Formula condition = writer.write(trial.cond(trees[2]), facts);
      trial.countAnswer();
      trial.wherever(trees[0], [&](const Valuation& at) {
        requireWritten(trial, number, valueOf({Op::Quotient, {trees[1], 1}}, at), at);
        requireWritten(trial, condition, valueOf(trees[2], at), at);
      });
    } catch (const Unwritable&) {
      return;
    }
  };
  expectHolds({200, 80, generate, check});
}

}  // namespace
}  // namespace pqm::algebra::testing
