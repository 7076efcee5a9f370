// What the abstract interpreter makes of loops, branches and what a program cannot know.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

using ::testing::HasSubstr;

TEST(Loops, SumOverDivisionsAndRemainders) {
  expectCosts(onAQubit("n: Nat", "for i in 0..n { for _ in 0..i/2 { H(q); } }"),
              {"gates == (n/2)*((n - 1)/2)"});
  expectCosts(onAQubit("n: Nat, k: Nat", "for i in 0..n { if i % k == 0 { H(q); } }", "k >= 1"),
              {"gates == n/k + min(n%k, 1)"});
  expectCosts(onAQubit("k: Nat", "for a in 0..k { for v in 0..2^k { if v / 2^a % 2 == 0 { H(q); } } }"),
              {"gates == k*2^k/2"});
}

TEST(Loops, SumAPowerThatIsRoundedAtFirst) {
  expectCosts(onAQubit("k: Nat", "for i in 0..k { for _ in 0..2^i/4 { H(q); } }"), {"gates == 2^k/4 - 1"});
}

TEST(Loops, MayCountDownFromAFixedExponent) {
  expectCosts(onAQubit("n: Nat, r: Nat", "for _ in 0..r*2^(20 - n) { H(q); }"), {"gates == r*2^(20 - n)"});
}

TEST(Loops, HaveAPlainBoundWhereTheirCasesCancel) {
  const auto gatesOf = [](const std::string& body) {
    return boundIn(invokeOn(onAQubit("n: Nat", body, "n >= 1"), {"--metrics", "gates"}), "gates")["bound"];
  };
  EXPECT_EQ(gatesOf("for r in 0..clog2(n) { for i in 0..2^r { if i + 2^r < n { X(q); } } }"), "n - 1");
  EXPECT_EQ(gatesOf("for l in 0..n { for i in 0..n-1 { if i % 2 == l % 2 { X(q); } } }"), "n*(n - 1)/2");
  // The first sizes fit a line.
  EXPECT_NE(gatesOf("for i in 0..n { X(q); if i % 700 == 699 || i == 900 { X(q); } }"), "n");
}

TEST(Loops, HaveNoRemainderThatTheRequirementFixes) {
  const Answer answer = invokeOn(onAQubit("n: Nat", "for _ in 0..n/2 { H(q); H(q); }", "n % 2 == 1"));
  EXPECT_EQ(boundIn(answer, "gates")["bound"], "n - 1");
}

TEST(Loops, SolveCounters) {
  expectCosts(onAQubit("n: Nat", "let c = 1; for _ in 0..n { c = 3*c + 2; } for _ in 0..c { H(q); }"),
              {"gates == 2*3^n - 1"});
  expectCosts(onAQubit("n: Nat", "let c = 5; for _ in 0..n { c = c - 1; } for _ in 0..c { H(q); }"),
              {"gates == 5 - n"});
  expectCosts(onAQubit("n: Nat", "let on = true; for _ in 0..n { if on { H(q); } on = not on; }"),
              {"gates == (n + 1)/2"});
  expectCosts(
      onAQubit("n: Nat", "let (a, b) = (1, 2); for _ in 0..n { for _ in 0..a { H(q); } (a, b) = (b, a); }"),
      {"gates == n + n/2"});
}

TEST(Loops, SolveACounterThatAGuardStops) {
  expectCosts(onAQubit("n: Nat", "let s = 1; for _ in 0..n { if s < n { for _ in 0..s { T(q); } s = 2*s; } }",
                       "n >= 1"),
              {"gates == 2^clog2(n) - 1"});
  expectCosts(onAQubit("n: Nat", "let s = n; for _ in 0..n { if s >= 3 { T(q); s = s - 3; } }"),
              {"gates == n/3"});
}

TEST(Loops, TakeAFewTurnsOnKnownNumbersAsTheyCome) {
  expectCosts(onAQubit("n: Nat", "let x = 2; for _ in 0..4 { x = x * x % 101; } for _ in 0..x*n { H(q); }"),
              {"gates == 88*n"});
  const Answer counted = invokeOn(
      onAQubit("n: Nat", "let s = 0; for i in 0..16 { if i < n { s = s + 1; } } for _ in 0..s { H(q); }"));
  EXPECT_EQ(boundIn(counted, "gates")["bound"], "min(n, 16)");
}

TEST(Loops, CountWhatANumberLoses) {
  expectCosts(
      onAQubit("n: Nat, k: Nat", "let m = n; for _ in 0..k { for _ in 0..m - m/2 { H(q); } m = m/2; }"),
      {"gates == n - n/2^k"});
}

TEST(Loops, FollowNumbersInLists) {
  expectCosts(
      onAQubit("n: Nat",
               "let xs = []; for i in 0..n { xs = i :: xs; } for x in xs { for _ in 0..x { H(q); } }"),
      {"gates == n*(n - 1)/2"});
}

TEST(Loops, ProveHalvingEven) {
  expectCosts(R"(def main(k: Nat) = {
    let r = [Init0() for _ in 0..2^k];
    for _ in 0..k { let (a, b) = split(len(r)/2, r); for (x, y) in zip(a, b) { CNOT(x, y); } for q in b { Term0(q); } r = a; }
    r })",
              {"gates == 2^k - 1", "qubits == 2^k"});
}

TEST(Loops, TakeNoLongerAtATrillion) {
  const Answer answer = invoke({kQft, "--param", "n=1000000000000", "--json"});
  EXPECT_EQ(answer.at("/entries/0/metrics/gates/value"), "500000000001000000000000");
}

TEST(Loops, GiveABoundAndItsLineWhereThereIsNoFormula) {
  const Answer answer = invokeOn(
      "def main(n: Nat)(q: Qubit) = {\n let x = n;\n for _ in 0..n { x = x * x % 1000; for _ in 0..x { T(q); "
      "} }\n q }",
      {"--metrics", "t_count"});
  const json bound = boundIn(answer, "t_count");
  EXPECT_EQ(bound["kind"], "upper");
  EXPECT_EQ(bound["bound"], "999*n");
  EXPECT_THAT(bound["reason"].get<std::string>(), HasSubstr(":3)"));
}

TEST(Branches, MayFormALongChain) {
  std::string chain;
  for (int arm = 0; arm < 40; ++arm) chain += "if n == " + std::to_string(3 * arm) + " { H(q); } else ";
  expectCosts(onAQubit("n: Nat", chain + "{ T(q); }"), {"gates == 1"});
}

TEST(Branches, OnOneUnknownExcludeEachOther) {
  expectCosts(onAQubit("ps: Nat[n]", "for p in ps { if p == 1 { H(q); } if p == 2 { SX(q); } }"),
              {"gates <= n", "depth <= n"});
}

TEST(Lifting, FollowsManyOutcomesInALongList) {
  std::string body = "let seen = [false for _ in 0..100];";
  for (int step = 0; step < 150; ++step) {
    const std::string element = "seen[" + std::to_string(step * 37 % 100) + "]";
    body += element + " = dynlift(Meas(Init0())); if " + element + " { X(q); } else { H(q); }";
  }
  expectCosts(onAQubit("n: Nat", body), {"gates == 300"});
}

TEST(Lifting, CountsArmsOfEqualCostExactly) {
  expectCosts(onAQubit("n: Nat", "for _ in 0..n { if dynlift(Meas(Init0())) { H(q); } else { X(q); } }"),
              {"gates == 2*n", "H <= n"});
}

TEST(UnknownCircuits, AreTakenToHaveAnInverseOnlyIfOneIsNeeded) {
  const Answer inverts = invokeOn("def main(u: Circ(Qubit, Qubit))(q: Qubit) = inverse(u)(q)");
  EXPECT_EQ(inverts.at("/entries/0/safety"), "proved");
  EXPECT_EQ(inverts.at("/entries/0/requires"), (json{"u_bits == 0", "u_measurements == 0"}));
  EXPECT_EQ(invokeOn("def main(u: Circ(Qubit, Qubit))(q: Qubit) = u(q)").at("/entries/0/requires"),
            json::array());
}

}  // namespace
}  // namespace pqm::cli_test
