// Formulas as they are written, against plain evaluation.

#include <gtest/gtest.h>

#include "constraints/format/present.hpp"
#include "tests/constraints/property.hpp"

namespace pqm::algebra::testing {

namespace {

using enum Variable;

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
    for (Writer writer : {Writer({}, {"n", "m", "k"}), Writer({}, {"n", "m", "k", "min", "max", "log2"})}) {
      const std::optional<Formula> formula = present(trial.expr(trees[1]), trial.cond(trees[0]), writer);
      if (!formula) return;
      trial.countAnswer();
      trial.wherever(
          trees[0], [&](const Valuation& at) { requireWritten(trial, *formula, valueOf(trees[1], at), at); });
    }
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
