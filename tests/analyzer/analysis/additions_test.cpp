// The costs and faults of number theory, bit operations, roundings, `while`, joined places, grids and `And`.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

using ::testing::HasSubstr;
using ::testing::Not;

std::string gatesNumbering(const std::string& parameters, const std::string& count,
                           const std::string& requirement = "true") {
  return onAQubit(parameters, "for _ in 0..(" + count + ") { T(q); }", requirement);
}

void expectSomeRunFaults(const std::string& source, const char* code, const Words& flags = {}) {
  const Answer answer = invokeOn(source, Words{"--metrics", "gates"} + flags);
  ASSERT_EQ(answer.exitCode, 1) << source << answer.out;
  EXPECT_EQ(answer.at("/entries/0/safety"), "refuted");
  EXPECT_EQ(answer.at("/diagnostics/0/code"), code) << source;
}

TEST(NumberTheory, GivesExactCostsWithKnownCeilings) {
  expectCosts(gatesNumbering("n: Nat, w: Nat", "cdiv(n, w)", "w >= 1"), {"gates == (n + w - 1)/w"});
  expectCosts(gatesNumbering("n: Nat", "isqrt(n)"), {"gates == isqrt(n)", "gates <= n"});
  expectCosts(gatesNumbering("n: Nat, m: Nat", "gcd(n, m)", "n >= 1"), {"gates == gcd(n, m)", "gates <= n"});
  expectCosts(gatesNumbering("n: Nat, m: Nat", "pow_mod(3, n, m)", "m >= 1"),
              {"gates == pow_mod(3, n, m)", "gates <= m - 1"});
}

TEST(NumberTheory, RefutesCeilingsThatAreTooLow) {
  EXPECT_EQ(analyzeFor(gatesNumbering("n: Nat, m: Nat", "gcd(n, m)"), {"gates <= n"}).exitCode, 1);
  EXPECT_EQ(analyzeFor(gatesNumbering("n: Nat", "popcount(n)", "n >= 1"), {"gates <= log2(n)"}).exitCode, 1);
  EXPECT_EQ(analyzeFor(gatesNumbering("n: Nat", "isqrt(n)^2"), {"gates == n"}).exitCode, 1);
}

TEST(NumberTheory, FaultsWhereADivisorMayBeZero) {
  for (const char* count : {"cdiv(n, m)", "pow_mod(2, n, m)", "sum(range(0, n, m))"})
    expectSomeRunFaults(gatesNumbering("n: Nat, m: Nat", count), "arithmetic");
}

TEST(BitOperations, ObeyTheirIdentities) {
  expectCosts(gatesNumbering("n: Nat, m: Nat", "(n | m) + (n & m)"), {"gates == n + m"});
  expectCosts(gatesNumbering("n: Nat, m: Nat", "xor(n, m) + 2*(n & m)"), {"gates == n + m"});
  expectCosts(gatesNumbering("n: Nat, k: Nat", "(n << k) + (n >> 2)"), {"gates == n*2^k + n/4"});
  expectCosts(onAQubit("n: Nat, c: Nat", "for i in 0..n { if bit(c, i) { X(q); } }", "c < 2^n"),
              {"gates == popcount(c)", "gates <= n"});
}

TEST(Generators, AreCountedWithTheirStepsAndFilters) {
  expectCosts(onAQubit("a: Nat, b: Nat", "for _ in range(a, b, 3) { X(q); }"), {"gates == (b - a + 2)/3"});
  expectCosts(onAQubit("n: Nat", "for _ in [i + j for i in 0..n for j in 0..n if j < i] { X(q); }"),
              {"gates == n*(n - 1)/2"});
}

TEST(While, IsCountedByItsCondition) {
  expectCosts(onAQubit("n: Nat", "let i = 0; while i < n { X(q); i = i + 2; }"), {"gates == (n + 1)/2"});
  expectCosts(onAQubit("n: Nat", "let i = n; while i > 1 { X(q); i = i >> 1; }", "n >= 1"),
              {"gates == log2(n)"});
  expectCosts(R"(def main(qs: Qubit[n]) = {
      let i = 0;
      while i < len(qs) { let j = 0; while j < i { CZ(qs[j], qs[i]); j = j + 1; } i = i + 1; }
      qs
    })",
              {"gates == n*(n - 1)/2"});
}

TEST(While, LeavesItsVariablesAsItsLastTurnDid) {
  expectCosts(onAQubit("n: Nat", "let k = 0; while k < n { k = k + 1; } for _ in 0..k { X(q); }"),
              {"gates == n"});
  expectCosts(onAQubit("n: Nat", "let k = n; while k > 1000 { k = 0; } if k == 777 { X(q); }"),
              {"gates == if n == 777 then 1 else 0"});
  expectCosts(
      "def main(qs: Qubit[n]) = { while len(qs) > 1 { let q :: rest = qs; Discard(H(q)); qs = rest; } qs }",
      {"gates == n - 1"});
}

TEST(While, KeepsTwoCursorsInStep) {
  expectCosts(R"(def main(n: Nat)(w: Qubit[2*n - 1]) requires n >= 1 = {
      let (read, write) = (0, n);
      while write - read > 1 { Toffoli(w[read], w[read + 1], w[write]); read = read + 2; write = write + 1; }
      w })",
              {"gates == n - 1"});
}

TEST(BitOperations, AreJoinedOnlyOnNaturals) {
  EXPECT_THAT(invokeOn("def main = true & false").out,
              ::testing::HasSubstr("join `Bool`s with `||` and `&&`"));
}

TEST(TemporaryAnd, MayBeListedByAFileThatAppliesIt) {
  expectCosts(R"(gate Lookup(m: Nat) : Circ(Qubit, Qubit) costs { And = m, Unand = 2*m }
    def main(m: Nat)(a: Qubit, b: Qubit, c: Qubit) = { Lookup(m)(a); And(a, b, c); (a, b, c) })",
              {"toffoli_count == m + 1", "measurements == 2*m"});
}

TEST(RealsInCosts, AreRequiredToRoundToSomething) {
  const std::string program = onAQubit("eps: Real", "for _ in 0..ceil(lg(1/eps)) { T(q); }");
  const Answer answer = invokeOn(program, {"--budget", "gates == ceil(lg(1/eps))"});
  EXPECT_EQ(answer.exitCode, 0) << answer.out;
  EXPECT_EQ(answer.at("/entries/0/parameters"), json::array({"eps"}));
  EXPECT_THAT(answer.at("/entries/0/requires").dump(), ::testing::HasSubstr("lg(1/eps) is finite"));
  const std::string scaled = "def digits(eps: Real) = ceil(lg(1/eps))\n" +
                             onAQubit("eps: Real, n: Nat", "for _ in 0..digits(eps/real(n + 1)) { T(q); }");
  EXPECT_THAT(invokeOn(scaled).at("/entries/0/requires").dump(),
              ::testing::HasSubstr("lg(1/(eps/real(n + 1))) is finite"));
  EXPECT_EQ(invokeOn(program, {"--param", "eps=0"}).at("/entries/0/safety"), "refuted");
}

TEST(RealsInCosts, KeepTheGuardThatMakesThemFinite) {
  for (const char* body : {"for _ in 0..min(floor(lg(real(max(n, 1)))), 1) { T(q); }",
                           "if n >= 1 { for _ in 0..floor(lg(real(n))) { T(q); } }"}) {
    const std::string bound = boundIn(invokeOn(onAQubit("n: Nat", body)), "gates")["bound"];
    const Answer pasted = invokeOn(onAQubit("n: Nat", "for _ in 0..(" + bound + ") { T(q); }"));
    EXPECT_NE(pasted.at("/entries/0/safety"), "refuted") << bound;
  }
}

TEST(RealsInCosts, MayBeRoundedByABudgetAlone) {
  const std::string program = onAQubit("x: Real", "H(q); Rz(x)(q);");
  EXPECT_EQ(invokeOn(program, {"--param", "x=9.5", "--budget", "gates <= ceil(x)"}).exitCode, 0);
  EXPECT_EQ(invokeOn(program, {"--param", "x=0.5", "--budget", "gates <= ceil(x)"}).exitCode, 1);
}

TEST(While, ThatGoesOneTooFarFaults) {
  expectSomeRunFaults("def main(qs: Qubit[n]) = { let i = 0; while i <= n { H(qs[i]); i = i + 1; } qs }",
                      "index");
}

TEST(JoinedPlaces, AreAsLongAsTheirParts) {
  expectCosts(R"(def wave(qs: Qubit[k]) = { for q in qs { H(q); } qs }
    def main(a: Qubit[n], b: Qubit[m]) requires n >= 1 = { wave(a[1..n] ++ b); (a, b) })",
              {"gates == n + m - 1", "qubits == n + m"});
  expectSomeRunFaults(R"(def main(a: Qubit[n], b: Qubit[m]) = { (\qs. Init0() :: qs)(a ++ b); (a, b) })",
                      "size");
  expectSomeRunFaults(
      "def main(k: Nat)(a: Qubit[n]) requires n >= 3 && k <= n = { reverse(a[0..k] ++ a[2..n]); a }",
      "clone");
}

TEST(Grids, HaveBothSizesAsParameters) {
  expectCosts(
      "def main(g: Qubit[w][h]) = { for y in 0..h { for x in 1..w { CZ(g[y][x - 1], g[y][x]); } } g }",
      {"gates == h*(w - 1)", "qubits == w*h"});
  expectSomeRunFaults(R"(def keep(g: Qubit[w][h]) = g
    def main(n: Nat) = keep([[Init0() for _ in 0..y] for y in 0..n]))",
                      "size");
}

TEST(TemporaryAnd, CostsAToffoliAndAMeasurement) {
  expectCosts(R"(def main(n: Nat)(a: Qubit, b: Qubit) = {
      for _ in 0..n { let t = Init0(); And(a, b, t); S(t); Unand(a, b, t); Term0(t); }
      (a, b)
    })",
              {"toffoli_count == n", "measurements == n", "gates == 3*n"});
}

constexpr const char* kRotationsToAPrecision = R"(def main(n: Nat, eps: Real, theta: Real)(q: Qubit) = {
  for _ in 0..n*ceil(lg(1/eps)) { Rz(theta)(q); }
  q
})";

TEST(RealsInCosts, StayAsWrittenWhileTheyAreFree) {
  const Answer answer = invokeOn(kRotationsToAPrecision, {"--metrics", "gates"});
  EXPECT_EQ(boundIn(answer, "gates")["kind"], "exact");
  EXPECT_EQ(boundIn(answer, "gates")["bound"], "n*ceil(lg(1/eps))");
}

TEST(RealsInCosts, BecomeNumbersOnceFixedWhateverTheAngle) {
  const Words claims{"gates == 10*n"};
  expectClaims(invokeOn(kRotationsToAPrecision,
                        asBudgets(claims) + Words{"--metrics", "gates", "--param", "eps=0.001"}),
               claims);
  expectSomeRunFaults(kRotationsToAPrecision, "arithmetic", {"--param", "eps=0"});
}

TEST(RealsInCosts, NeedAValueForARunWhereAnAngleAloneDoesNot) {
  const std::string source = gatesNumbering("eps: Real", "ceil(lg(1/eps))");
  expectError(invokeOn(source, {"run"}), "usage", "--param eps=");
  EXPECT_EQ(boundIn(invokeOn(source, {"run", "--param", "eps=0.01"}), "gates")["value"], 7);
  EXPECT_EQ(invokeOn(onAQubit("theta: Real", "Rz(theta)(q);"), {"run"}).exitCode, 0);
}

TEST(FixedParameters, GiveAnExactValueWhereTheRunIsTooLongAndNoFormIsClosed) {
  // 27 takes 111 steps to reach 1, and the gcds with 12 add up to 40.
  const std::string collatz = onAQubit("n: Nat", R"(let x = n;
    while x > 1 { if x % 2 == 0 { x = x/2; } else { x = 3*x + 1; } for _ in 0..10^12 { T(q); } })");
  const json steps = boundIn(invokeOn(collatz, {"--metrics", "gates", "--param", "n=27"}), "gates");
  EXPECT_EQ(steps["kind"], "exact");
  EXPECT_EQ(steps["value"], 111'000'000'000'000);

  const std::string gcds = onAQubit("n: Nat", "for i in 0..n { for _ in 0..10^12*gcd(i, n) { T(q); } }");
  EXPECT_EQ(boundIn(invokeOn(gcds, {"--metrics", "gates", "--param", "n=12"}), "gates")["value"],
            40'000'000'000'000);
}

TEST(SafetyWarnings, DoNotSuspectASizeThatWasRun) {
  // From 0, x never reaches 100, which only following its whole orbit shows.
  const Answer answer = invokeOn(R"(def hop(k: Nat, x: Nat)(qs: List Qubit) : List Qubit =
      if k == 0 then { H(qs[x]); qs } else { hop(k - 1, x)(qs); hop(k - 1, (x*x + 1) % 101)(qs) }
    def main(k: Nat)(qs: Qubit[100]) = hop(k, 0)(qs))",
                                 {"--metrics", "gates"});
  ASSERT_EQ(answer.at("/entries/0/safety"), "unknown");
  EXPECT_THAT(answer.out, HasSubstr("no run that was tried fails here"));
  EXPECT_THAT(answer.out, Not(HasSubstr("may fail at")));
}

}  // namespace

}  // namespace pqm::cli_test
