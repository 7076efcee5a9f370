#include <algorithm>
#include <deque>
#include <random>
#include <vector>

#include <gtest/gtest.h>

#include "semantics/concrete/values/list_operations.hpp"

namespace pqm::concrete {
namespace {

using enum core::ListEnd;
using Model = std::deque<std::uint64_t>;

Value number(std::uint64_t value) { return Value::natural(Natural(value)); }

Model elementsOf(const Value& list) {
  Model elements;
  for (Natural i; i < List::in(list).length(); i += Natural(1)) {
    elements.push_back(List::in(list).at(i).asNat().small());
  }
  return elements;
}

TEST(Natural, AgreesWithGmpAroundEveryWordBoundary) {
  std::vector<mpz_class> samples{0, 3};
  for (const unsigned bits : {1, 31, 32, 62, 63, 64, 65, 130}) {
    for (const int offset : {-1, 0, 1}) samples.emplace_back((mpz_class(1) << bits) + offset);
  }
  for (const mpz_class& a : samples) {
    for (const mpz_class& b : samples) {
      const Natural x(a);
      const Natural y(b);
      EXPECT_EQ((x + y).toMpz(), a + b);
      EXPECT_EQ((x - y).toMpz(), a > b ? mpz_class(a - b) : 0);
      EXPECT_EQ((x * y).toMpz(), a * b);
      EXPECT_EQ(x < y, a < b);
      EXPECT_EQ(x + y - y, x);
      if (b == 0) continue;
      EXPECT_EQ((x / y).toMpz(), a / b);
      EXPECT_EQ((x % y).toMpz(), a % b);
    }
  }
}

TEST(Natural, PowersOfZeroAndOneTakeAnyExponent) {
  const Natural huge = Natural(10).toThePower(Natural(100));
  EXPECT_EQ(Natural(1).toThePower(huge), Natural(1));
  EXPECT_EQ(Natural(0).toThePower(huge), Natural(0));
  EXPECT_EQ(Natural(0).toThePower(Natural(0)), Natural(1));
  EXPECT_EQ(Natural(2).toThePower(Natural(63)).toMpz(), mpz_class(1) << 63);
  EXPECT_THROW(Natural(2).toThePower(huge), DiagnosticError);
}

TEST(Value, FreesAChainOfAMillionNodesWithoutRecursion) {
  const Value innermost = Value::pair({}, {});
  Value chain = innermost;
  for (int i = 0; i < 1'000'000; ++i) chain = Value::pair(std::move(chain), {});
  EXPECT_TRUE(innermost.node<HeapNode>().isShared());
  chain = {};
  EXPECT_FALSE(innermost.node<HeapNode>().isShared());
}

TEST(List, ARangeOfAnyLengthIsSlicedReversedAndSummedInPlace) {
  const Natural trillion(1'000'000'000'000);
  Value list = List::range(Natural(5), trillion);
  List::edit(list).reverse();
  List::edit(list).narrow(Natural(1), Natural(4));
  EXPECT_EQ(elementsOf(list), (Model{999'999'999'998, 999'999'999'997, 999'999'999'996}));
  EXPECT_EQ(sumOf(List::in(List::range({}, trillion))).toMpz(), mpz_class("499999999999500000000000"));
  EXPECT_EQ(maximumOf(List::in(List::range(trillion, Natural(3)))), Natural(0));
}

TEST(List, GrowsAndShrinksAtBothEndsInLinearWork) {
  constexpr std::uint64_t kRounds = 20'000;
  const Allowance allowance(40 * kRounds, [](Diagnostic& /*diagnostic*/) {});
  Value list = listOf({});
  for (std::uint64_t i = 0; i < kRounds; ++i) List::edit(list).push(i % 2 == 0 ? Front : Back, number(i));
  for (std::uint64_t i = 0; i < kRounds; ++i) {
    const Value sharer = list;
    List::edit(list).pop(i % 2 == 0 ? Front : Back);
  }
  EXPECT_TRUE(List::in(list).length().isZero());
}

TEST(List, NoChangeShowsThroughACopy) {
  std::mt19937 random(1);
  std::vector<Value> lists{listOf({}), List::range(Natural(3), Natural(9)),
                           List::repeat(Natural(4), number(7))};
  std::vector<Model> models{{}, {3, 4, 5, 6, 7, 8}, {7, 7, 7, 7}};
  for (std::uint64_t round = 0; round < 5000; ++round) {
    const std::size_t other = random() % lists.size();
    const std::size_t chosen = random() % lists.size();
    Value& list = lists[chosen];
    Model& model = models[chosen];
    const std::size_t position = random() % (model.size() + 1);
    switch (random() % 8) {
      case 0:
        list = lists[other];
        model = Model(models[other]);
        break;
      case 1:
        List::edit(list).push(Front, number(round));
        model.push_front(round);
        break;
      case 2:
        List::edit(list).push(Back, number(round));
        model.push_back(round);
        break;
      case 3:
        if (model.empty()) break;
        ASSERT_EQ(List::edit(list).pop(Back).asNat(), Natural(model.back()));
        model.pop_back();
        break;
      case 4:
        if (position == model.size()) break;
        List::edit(list).cells()[position] = number(round);
        model[position] = round;
        break;
      case 5:
        List::edit(list).reverse();
        model = Model(model.rbegin(), model.rend());
        break;
      case 6:
        List::edit(list).narrow(Natural(position / 4), Natural(model.size()));
        model.erase(model.begin(), model.begin() + static_cast<std::ptrdiff_t>(position / 4));
        break;
      default: {
        auto [front, back] = split(Natural(position), std::move(list)).unpair();
        list = concatenate(std::move(back), std::move(front));
        std::rotate(model.begin(), model.begin() + static_cast<std::ptrdiff_t>(position), model.end());
      }
    }
    for (std::size_t i = 0; i < lists.size(); ++i)
      ASSERT_EQ(elementsOf(lists[i]), models[i]) << "round " << round;
  }
}

}  // namespace
}  // namespace pqm::concrete
