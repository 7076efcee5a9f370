// The examples compute what their comments say.

#include <cmath>
#include <numbers>
#include <string>

#include <gtest/gtest.h>

#include "tests/analyzer/library/expectations.hpp"
#include "tests/semantics/concrete/run_source.hpp"

namespace pqm::test {
namespace {

using std::numbers::pi;

Branches example(const std::string& file, const std::string& entry, const RunInputs& inputs) {
  const std::string path = PQM_SOURCE_DIR "/examples/" + file;
  return simulateEntry(Program::fromFile(path, languageOf(path).value()), entry, inputs);
}

/// Of `def caller` followed by `definition`, with an example in scope.
Branches caller(const std::string& file, const std::string& definition, const RunInputs& inputs = {}) {
  const std::string source = R"(import "std/register" import ")" + file + R"(" def caller)" + definition;
  return simulateEntry(Program::fromText(PQM_SOURCE_DIR "/examples/caller.pqm", source, Language::Pqm),
                       "caller", inputs);
}

TEST(Examples, GroverFindsTheSecret) {
  for (long n = 3; n <= 5; ++n) EXPECT_GT(chanceOf(6, example("grover.pqm", "main", at({n, 6}))), 0.75) << n;
}

TEST(Examples, ShorFindsTheOrder) {
  // 2 has order 4 modulo 5, so six bits of estimate are a multiple of 64/4.
  const Branches branches = caller("shor.pqm", " = xor_constant(main(3, 5, 2, 3))(zeros(6))");
  for (const Basis estimate : {0, 16, 32, 48}) EXPECT_NEAR(chanceOf(estimate, branches), 0.25, kTolerance);
}

TEST(Examples, TeleportationKeepsTheState) {
  EXPECT_TRUE(computes(example("teleportation.pqm", "main", at({2})), unchanged));
}

TEST(Examples, AddersSumTheirTerms) {
  for (const char* entry : {"with_vbe", "with_cuccaro", "with_gidney"})
    EXPECT_TRUE(computes(example("adders.pqm", entry, at({2, 3})),
                         [](Basis x) { return x | low(x + (x >> 2) + (x >> 4), 2) << 6; }));
}

TEST(Examples, PebblingRepeatsTheStep) {
  const char* definition =
      R"((k: Nat, x: Qubit[3], y: Qubit[3]) = advance(k, box[Qubit[3] * Qubit[3]] (lift \(x, y). {
    for i in 0..3 { CNOT(x[i], y[(i + 1) % 3]); }
    (x, y)
  }))(x, y))";
  for (long k = 0; k <= 3; ++k)
    EXPECT_TRUE(computes(caller("pebbling.pqm", definition, at({k})), [&](Basis x) {
      const Basis turned = low(x, 3) << bit(k) % 3;
      return x ^ (low(turned, 3) | turned >> 3) << 3;
    }));
}

TEST(Examples, TrotterSlicesSwapTwoSpins) {
  // XX + YY + ZZ is 2·Swap - 1, and a ring of two has that bond twice.
  const double time = 0.3;
  EXPECT_TRUE(actsAs(example("trotter.pqm", "main", {.parameters = {mpz_class(2), time, mpz_class(2)}}),
                     [&](Basis x) {
                       State state{{x, std::polar(std::cos(4 * time), 2 * time)}};
                       state[reversed(x, 2)] += std::polar(std::sin(4 * time), 2 * time - pi / 2);
                       return state;
                     }));
}

TEST(Examples, RepeatUntilSuccessRotatesOrDoesNothing) {
  double chanceOfSuccess = 0;
  for (const Branch& branch : example("repeat_until_success.pqm", "rotate_within", at({2}))) {
    const Amplitude turn = branch[1].at(1) / branch[0].at(0);
    if (std::abs(turn - 1.0) < kTolerance) continue;
    EXPECT_NEAR(std::abs(turn - Amplitude(0.6, 0.8)), 0, kTolerance);
    chanceOfSuccess += std::norm(branch[0].at(0));
  }
  EXPECT_NEAR(chanceOfSuccess, 1 - 9.0 / 64, kTolerance);
}

TEST(Examples, BernsteinVaziraniReadsTheSecret) {
  EXPECT_NEAR(chanceOf(15, example("bernstein_vazirani.pq", "main", at({4}))), 1, kTolerance);
}

}  // namespace
}  // namespace pqm::test
