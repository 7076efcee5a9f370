#include "tests/constraints/property.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <optional>

#include <gtest/gtest.h>

#include "constraints/algebra/workspace.hpp"
#include "constraints/evidence/grounds.hpp"
#include "tests/support/isolated.hpp"

namespace pqm::algebra::testing {
namespace {

constexpr int kPoints = 48;
constexpr int kMostFailuresShown = 4;
constexpr int kLeastCheckedPercent = 10;
constexpr Work kWorkPerTrial{3'000'000};

struct Refutation {
  std::string text;
};

Tree randomLeaf(Random& random, const Vocabulary& vocabulary) {
  if (random.percent(65)) return random.among(vocabulary.variables);
  return random.percent(85) ? random.between(0, 5) : random.among({7, 8, 12, 17, 64, 100});
}

Tree randomTruth(Random& random, int depth, const Vocabulary& vocabulary) {
  const auto part = [&](Sort sort) { return randomTree(random, sort, depth - 1, vocabulary); };
  if (depth > 1 && random.percent(30)) {
    const Op op = random.among({Op::Not, Op::And, Op::Or, Op::Implies});
    return op == Op::Not ? Tree(op, {part(Sort::Truth)}) : Tree(op, {part(Sort::Truth), part(Sort::Truth)});
  }
  if (random.percent(5)) return {Op::IsPositive, {part(Sort::Natural)}};
  const Op op = random.among({Op::AtLeast, Op::AtLeast, Op::Less, Op::Less, Op::Equal});
  const Sort sort = random.among({Sort::Natural, Sort::Whole, op == Op::Less ? Sort::Whole : Sort::Fraction});
  return {op, {part(sort), part(sort)}};
}

Op randomOp(Random& random, Sort sort, const Vocabulary& vocabulary) {
  using enum Op;
  if (vocabulary.unknowns && random.percent(25)) return random.among({Unknown, Coin, Coin, Capped, Capped});
  if (vocabulary.series && random.percent(12)) return random.among({Sum, Maximum});
  if (sort == Sort::Fraction && random.percent(30)) return random.among({Share, Power});
  if (sort != Sort::Natural && random.percent(25)) return Subtract;
  const Op op = random.among({Add,         Add,         Popcount, Multiply,        Multiply,  Max,
                              Min,         Monus,       Monus,    Indicator,       Choose,    ChooseAsAtom,
                              FloorDivide, FloorDivide, Quotient, NaturalQuotient, Remainder, Power,
                              Log2,        CeilLog2});
  // The functions that are known only by their values and laws share one place in the draw.
  return op == Popcount ? random.among({FloorSqrt, Popcount, BitAnd, Gcd, PowerMod}) : op;
}

void collectNumbers(const Tree& tree, std::vector<Integer>& numbers) {
  if (tree.op == Op::Number) numbers.push_back(tree.number);
  for (const Tree& part : tree.parts) collectNumbers(part, numbers);
}

Integer randomCoordinate(Random& random, const std::vector<Integer>& landmarks) {
  const int kind = random.between(0, 9);
  if (kind < 2) return random.between(0, 3);
  if (kind < 5) return random.between(0, 40);
  const Integer near =
      kind < 8 ? random.among(landmarks) : Integer(1) << random.among({3, 4, 5, 32, 63, 64, 90});
  return abs(near + random.between(-1, 1));
}

struct Result {
  std::optional<std::string> failure;
  bool isAnswered = false;
  bool isChecked = false;
};

Result runHere(const Property& property, const Trees& trees, Seed seed) {
  const Workspace workspace;
  Trial trial(trees, seed);
  try {
    attempt(
        kWorkPerTrial, [&] { property.check(trial, trees); }, [] {});
  } catch (const OutOfReach&) {
    return {};
  } catch (const Refutation& refutation) {
    return {refutation.text};
  } catch (const std::exception& error) {
    return {std::string("exception: ") + error.what()};
  }
  if (!disproofs().empty()) return {"the checker disproved " + std::string(disproofs().front())};
  return {std::nullopt, trial.isAnswered(), trial.isChecked()};
}

/// How many times the usual number of cases to run.
int scale() {
  const char* text = std::getenv("PQM_TEST_SCALE");
  return text != nullptr ? std::max(std::atoi(text), 1) : 1;
}

Result run(const Property& property, const Trees& trees, Seed seed) {
  if (scale() == 1) return runHere(property, trees, seed);
  const pqm::testing::Isolated child = pqm::testing::isolated([&] {
    const Result result = runHere(property, trees, seed);
    return std::string{result.isAnswered ? 'y' : 'n', result.isChecked ? 'y' : 'n'} +
           result.failure.value_or("");
  });
  if (child.crashed) return {"crash: " + child.text};
  const std::string failure = child.text.substr(2);
  return {failure.empty() ? std::nullopt : std::optional(failure), child.text[0] == 'y',
          child.text[1] == 'y'};
}

bool shrinkOnce(const Property& property, Trees& trees, Seed seed) {
  for (Tree& tree : trees) {
    const Tree original = tree;
    for (const Tree& simpler : simplerThan(original)) {
      tree = simpler;
      if (run(property, trees, seed).failure) return true;
    }
    tree = original;
  }
  return false;
}

}  // namespace

Tree randomTree(Random& random, Sort sort, int depth, const Vocabulary& vocabulary) {
  if (sort == Sort::Truth) return randomTruth(random, depth, vocabulary);
  if (depth <= 0 || random.percent(12)) return randomLeaf(random, vocabulary);
  const auto part = [&](Sort wanted) { return randomTree(random, wanted, depth - 1, vocabulary); };
  const auto small = [&](Sort wanted) {
    return randomTree(random, wanted, std::min(depth - 1, 1), vocabulary);
  };
  // What rounds its result may have operands of any sort.
  const Sort any = random.among({Sort::Natural, Sort::Natural, Sort::Whole, Sort::Fraction});
  const Sort signedSort = std::max(sort, Sort::Whole);
  const Op op = randomOp(random, sort, vocabulary);
  switch (op) {
    case Op::Monus: return {op, {part(random.among({sort, signedSort})), part(sort)}};
    case Op::Indicator: return {op, {part(Sort::Truth)}};
    case Op::Choose:
    case Op::ChooseAsAtom: return {op, {part(Sort::Truth), part(sort), part(sort)}};
    case Op::Share:
    case Op::FloorDivide: return {op, {part(sort == Sort::Natural ? sort : any), random.between(2, 6)}};
    case Op::Quotient: return {op, {part(any), part(any)}};
    case Op::NaturalQuotient:
    case Op::Remainder:
      return {op, {part(Sort::Natural), random.percent(50) ? random.between(2, 5) : small(Sort::Natural)}};
    case Op::Power:
      if (random.percent(25)) return {op, {small(Sort::Natural), small(Sort::Natural)}};
      return {
          op,
          {random.among({2, 2, 2, 3, 4, 6}), small(sort == Sort::Fraction ? Sort::Whole : Sort::Natural)}};
    case Op::Log2: return {op, {part(any)}};
    case Op::PowerMod: return {op, {small(Sort::Natural), small(Sort::Natural), part(Sort::Natural)}};
    case Op::BitAnd:
    case Op::Gcd: return {op, {part(Sort::Natural), part(Sort::Natural)}};
    case Op::FloorSqrt:
    case Op::Popcount:
    case Op::CeilLog2:
    case Op::Unknown:
    case Op::Coin: return {op, {part(Sort::Natural)}};
    case Op::Capped: return {op, {small(Sort::Natural), part(Sort::Natural)}};
    case Op::Sum:
    case Op::Maximum: {
      Vocabulary inner = vocabulary;
      const Variable index = random.among({Variable::I, Variable::X});
      inner.variables.insert(inner.variables.end(), 2, index);
      return {op, {index, small(Sort::Whole), randomTree(random, sort, depth - 1, inner)}};
    }
    default: return {op, {part(sort), part(sort)}};
  }
}

Tree randomFacts(Random& random, const Vocabulary& vocabulary) {
  Tree facts = always();
  for (int count = random.between(0, 3); count > 0; --count) {
    const Tree linear(Op::AtLeast, {randomLeaf(random, vocabulary), randomLeaf(random, vocabulary)});
    facts = both(random.percent(55) ? linear : randomTree(random, Sort::Truth, 2, vocabulary), facts);
  }
  return facts;
}

Vocabulary anyVocabulary(Random& random) {
  return {.unknowns = random.percent(20), .series = random.percent(20)};
}

Tree anyNumber(Random& random, int depth) {
  const Sort sort = random.among({Sort::Natural, Sort::Whole, Sort::Fraction});
  return randomTree(random, sort, depth, anyVocabulary(random));
}

Trial::Trial(const Trees& trees, Seed seed) : points_(kPoints) {
  Random random(seed);
  std::vector<Integer> landmarks{0};
  for (const Tree& tree : trees) collectNumbers(tree, landmarks);
  for (int at = 0; at < kPoints; ++at) {
    points_[at].unknowns = Seed{random.next()};
    // A third of the points are tiny. In the rest, a variable is often next to an earlier one.
    std::vector<Integer> near = landmarks;
    for (Integer& value : points_[at].variables) {
      value = at < kPoints / 3 ? Integer(random.between(0, 1 + at / 4)) : randomCoordinate(random, near);
      near.push_back(value);
    }
  }
}

void Trial::wherever(const Tree& facts, const std::function<void(const Valuation&)>& visit) {
  for (const Valuation& at : points_) {
    try {
      if (testing::holds(facts, at)) visit(at);
    } catch (const OutOfReach&) {
      continue;
    }
  }
}

void Trial::require(bool holds, const std::string& claim, const Valuation& at) {
  checked_ = true;
  if (!holds) throw Refutation{"not so: " + claim + ", at " + textOf(at)};
}

void Trial::requireEqual(const Rational& found, const Rational& truth, const std::string& what,
                         const Valuation& at) {
  checked_ = true;
  if (found == truth) return;
  throw Refutation{what + " gives " + found.text() + " for " + truth.text() + ", at " + textOf(at)};
}

void expectHolds(const Property& property) {
  const int cases = property.cases * scale();
  int answered = 0;
  int checked = 0;
  int failed = 0;
  for (int number = 0; number < cases; ++number) {
    const auto seed = static_cast<Seed>(number);
    Random random(seed);
    Trees trees = property.generate(random);
    const Result result = run(property, trees, seed);
    answered += result.isAnswered ? 1 : 0;
    checked += result.isChecked ? 1 : 0;
    if (!result.failure || ++failed > kMostFailuresShown) continue;
    while (shrinkOnce(property, trees, seed)) continue;
    std::string text = *run(property, trees, seed).failure;
    for (const Tree& tree : trees) text += "\n  " + textOf(tree);
    ADD_FAILURE() << "case " << number << ": " << text;
  }
  std::cout << cases << " cases: " << checked << " checked, " << answered << " answered, " << failed
            << " failed\n";
  EXPECT_GE(100 * checked, kLeastCheckedPercent * cases);
  EXPECT_GE(100 * answered, property.leastAnswered * cases);
}

}  // namespace pqm::algebra::testing
