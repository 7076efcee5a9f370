// Budgets, safety and validation.

#include "semantics/core/reachable.hpp"
#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

using ::testing::HasSubstr;

constexpr const char* kChain = "def main(n: Nat)(q: Qubit) = { for _ in 0..n { H(q); } q }";

json firstBudget(const std::string& source, const Words& arguments) {
  return invokeOn(source, arguments).at("/entries/0/budgets/0");
}

TEST(Budgets, AreRefutedAtTheSmallestSize) {
  EXPECT_EQ(firstBudget(kChain, {"--budget", "gates <= 7000"})["witness"],
            (json{{"parameters", {{"n", 7001}}},
                  {"outcomes", ""},
                  {"value", 7001},
                  {"limit", 7000},
                  {"replayed", true}}));
  const json far = firstBudget(kChain, {"--budget", "gates <= 10^12"})["witness"];
  EXPECT_EQ(far["parameters"]["n"], 1000000000001);
  EXPECT_EQ(far["replayed"], false);
}

TEST(Budgets, FindALoneSizeThatBreaksThem) {
  const json budget = firstBudget(kChain, {"--budget", "gates <= if n == 123457 then 0 else n"});
  EXPECT_EQ(budget["witness"]["parameters"]["n"], 123457);
}

TEST(Budgets, AreProvedWhereADivisionComesOutEven) {
  expectCosts(
      "def main(n: Nat)(q: Qubit) = { for i in 0..n { for _ in 0..i+1 { T(q); } } for _ in 0..n/2 { H(q); } "
      "q }",
      {"gates == n*(n+1)/2 + n/2"});
  expectCosts("def main(n: Nat)(q: Qubit) = { for i in 0..n { for _ in 0..3^i { T(q); } } q }",
              {"gates == (3^n - 1)/2"});
}

TEST(Budgets, ComparePolynomialsWithPowers) {
  const std::string square = "def main(n: Nat)(q: Qubit) = { for _ in 0..n*n { T(q); } q }";
  EXPECT_EQ(firstBudget(square, {"--budget", "gates <= 2^n + 1"})["verdict"], "proved");
  EXPECT_EQ(firstBudget(square, {"--budget", "gates <= 2^n"})["witness"]["parameters"]["n"], 3);
}

TEST(Budgets, NeverHaveAWitnessThatFaults) {
  const Answer answer = invokeOn("def main(qs: Qubit[n]) = { for _ in 0..2 { CZ(qs[0], qs[1]); } qs }",
                                 {"--budget", "gates <= 1"});
  EXPECT_EQ(answer.at("/entries/0/budgets/0/witness/parameters/n"), 2);
}

TEST(Budgets, CarryTheOutcomesThatBreakThem) {
  const json budget = firstBudget(
      "def main(q: Qubit) = { if not dynlift(Meas(Init0())) && dynlift(Meas(Init0())) { T(q); } q }",
      {"--budget", "t_count <= 0"});
  EXPECT_EQ(budget["witness"]["outcomes"], "01");
}

// No square leaves 11 when it is divided by 1009.
TEST(Budgets, StayUnknownAboveAnUpperBoundThatNoRunReaches) {
  const Answer answer = invokeOn(
      "def main(n: Nat)(q: Qubit) = { let x = n; for _ in 0..n { x = x * x % 1009; if x == 11 { T(q); } } q "
      "}",
      {"--budget", "t_count <= 0"});
  EXPECT_EQ(answer.exitCode, 3) << answer.out;
}

TEST(Budgets, DoNotPassOnWhatTheSolverCannotDecide) {
  // The first cubes whose sum is off a cube by 33 have sixteen digits.
  const Answer answer =
      invokeOn("def main(a: Nat, b: Nat, c: Nat)(q: Qubit) = if a^3 == b^3 + c^3 + 33 then T(q) else q",
               {"--budget", "t_count <= 0", "--metrics", "t_count"});
  EXPECT_EQ(answer.exitCode, 3) << answer.out;
}

// Z3 would take minutes to read a numeral of 90,000 digits.
TEST(Budgets, StayUnknownUnderAConditionWithAHugeNumber) {
  const Answer answer = invokeOn(R"(def main(n: Nat)(q: Qubit) = {
      let k = 0; for _ in 0..n { k = (k*k + 1) % 7; } for _ in 600..n+k { T(q); } q }
    budget main when 2^(n*n) <= 2^(550*550) { t_count <= 0 })",
                                 {"--metrics", "t_count"});
  EXPECT_EQ(answer.exitCode, 3) << answer.out;
}

TEST(Budgets, TakeABoundAsWrittenWhereTheProgramHasTakenANameInIt) {
  const std::string loops = R"(= {
    for _ in 0..(if a > b then a else b) { H(q); }
    for _ in 0..(if a > 5 then 5 else a) { T(q); }
    for _ in 0..halvings(a + 1) { X(q); }
    q }
    def halvings(n: Nat): Nat = if n <= 1 then 0 else 1 + halvings(n/2))";
  for (const std::string head : {"def main(a: Nat, b: Nat, max: Nat, min: Nat, log2: Nat)(q: Qubit)",
                                 "def max = H def min = T def log2 = X def main(a: Nat, b: Nat)(q: Qubit)"}) {
    const json bound = boundIn(invokeOn(head + loops, {"--metrics", "gates"}), "gates");
    const Answer pasted = invokeOn(
        head + loops, {"--metrics", "gates", "--budget", "gates == " + bound["bound"].get<std::string>()});
    EXPECT_EQ(pasted.at("/entries/0/budgets/0/verdict"), "proved") << pasted.out;
  }
}

TEST(Budgets, DoNotPassOnNothing) {
  expectError(invokeOn(kChain, {"--budget", "gates <= 0", "--assume", "n < 3", "--assume", "n > 5"}), "usage",
              "no size meets");
  expectError(invokeOn(std::string(kChain) + " budget main when 2*n == 7 { gates <= 0 }"), "budget",
              "no size meets");
  expectError(invokeOn("def main(n: Nat) requires n < 0 = ()"), "usage", "no inputs meet");
}

TEST(Budgets, DoNotPassOnALimitThatMayFault) {
  EXPECT_EQ(invokeOn(kChain, {"--budget", "gates <= n + log2(n)"}).exitCode, 3);
  EXPECT_EQ(invokeOn(kChain, {"--budget", "gates <= n + log2(n)", "--assume", "n >= 1"}).exitCode, 0);
}

TEST(Safety, IsDecidedWhereTheAssumptionsHold) {
  const std::string source = "def main(qs: Qubit[n]) = { H(qs[3]); qs }";
  EXPECT_EQ(invokeOn(source, {"--assume", "n >= 4"}).at("/entries/0/safety"), "proved");
  EXPECT_EQ(invokeOn(source, {"--assume", "n >= 3"}).at("/diagnostics/0/witness/parameters/n"), 3);
}

TEST(Safety, ThatIsLeftOpenIsAWarning) {
  const Answer answer = invokeOn(
      "def main(n: Nat)(q: Qubit) = { let x = n; for _ in 0..n { x = x * x % 1009; let y = 1 / ((x + 998) % "
      "1009); } q }");
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(answer.at("/entries/0/safety"), "unknown");
  EXPECT_EQ(answer.at("/diagnostics/0/severity"), "warning");
}

TEST(Entries, HaveAtMostAThousandParameters) {
  std::string parameters;
  for (int group = 0; group < 101; ++group) {
    parameters += "(";
    for (int at = 0; at < 10; ++at) parameters += "p" + std::to_string(10 * group + at) + ": Nat, ";
    parameters += ")";
  }
  const Answer answer = invokeOn("def main" + parameters + " = ()");
  EXPECT_EQ(answer.exitCode, 2);
  EXPECT_THAT(answer.out, HasSubstr("more than 1000 parameters"));
}

TEST(Validation, RunsALongProgramToo) {
  std::string body;
  for (int statement = 0; statement < 30'000; ++statement) body += "CNOT(a, b);";
  expectCosts("def main(n: Nat)(a: Qubit, b: Qubit) = { " + body + " (a, b) }", {"gates == 30000"});
}

}  // namespace
}  // namespace pqm::cli_test
