// What the abstract interpreter makes of calls, closures and recursion.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

using ::testing::HasSubstr;

TEST(Calls, AreSummarisedOnce) {
  std::string source = "def f0(qs: Qubit[n]) = { H(qs[0]); qs }\n";
  for (int level = 1; level <= 40; ++level) {
    const std::string callee = "f" + std::to_string(level - 1);
    source += "def f" + std::to_string(level) + "(qs: Qubit[n]) = " + callee + "(" + callee + "(qs))\n";
  }
  const Answer answer =
      invokeOn(source + "def main(qs: Qubit[n]) requires n >= 1 = f40(qs)", {"--metrics", "gates"});
  EXPECT_EQ(
      boundIn(answer, "gates"),
      (json{{"kind", "exact"}, {"bound", "1099511627776"}, {"certified", true}, {"value", 1099511627776}}));
  EXPECT_EQ(answer.at("/entries/0/safety"), "proved");
}

TEST(Calls, HaveOutcomesOfTheirOwn) {
  // If the two calls shared their outcomes, the difference would be taken for 0.
  const Answer answer = invokeOn(R"(
    def draw(n: Nat) = { let c = 0; for t in [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12] { c = c * t * t * t; } for _ in 0..n { if dynlift(Meas(H(Init0()))) { c = c + 1; } } c }
    def main(n: Nat)(q: Qubit) = { let warm = draw(n); for _ in 0..draw(n) - draw(n) { T(q); } q })",
                                 {"--metrics", "t_count"});
  EXPECT_EQ(boundIn(answer, "t_count")["kind"], "upper");
  EXPECT_EQ(boundIn(answer, "t_count")["bound"], "n");
}

TEST(Calls, OfOneSummaryHaveOutcomesOfTheirOwn) {
  std::string ballast;
  for (int gate = 0; gate < 100; ++gate) ballast += "H(a); ";
  const Answer answer = invokeOn("def draw(u: Unit) = { let a = Init0(); " + ballast + R"(dynlift(Meas(a)) }
    def main(n: Nat)(q: Qubit) = { let warm = draw(); if draw() != draw() { for _ in 50..n { T(q); } } q })",
                                 {"--metrics", "t_count"});
  EXPECT_EQ(boundIn(answer, "t_count")["kind"], "upper");
  EXPECT_EQ(boundIn(answer, "t_count")["bound"], "n - 50");
}

TEST(Functions, BuiltLayerByLayerAreFollowed) {
  expectCosts(R"(def main(k: Nat)(q: Qubit) = { let f = \x. H(x); for _ in 0..k { f = \x. T(f(x)); } f(q) })",
              {"gates == k + 1", "t_count == k"});
  expectCosts(
      R"(def f(k: Nat) : Qubit -o Qubit = if k == 0 then \q. H(q) else let a = f(k-1) in let b = f(k-1) in \q. a(b(q))
                 def main(k: Nat)(q: Qubit) = f(k)(q))",
      {"gates == 2^k"});
}

TEST(Functions, ThatGrowAndAreNotCalledLastAreGivenUpByName) {
  const Answer answer = invokeOn(
      R"(def go(n: Nat, k: Qubit -o Qubit)(q: Qubit) : Qubit = if n == 0 then H(k(q)) else go(n-1, \x. k(T(x)))(q)
    def main(n: Nat)(q: Qubit) = go(n, \x. x)(q))",
      {"--metrics", "gates"});
  EXPECT_THAT(boundIn(answer, "gates")["reason"].get<std::string>(), HasSubstr("each with a new function"));
}

TEST(Recursion, FindsWhatItsIndicesKeepTo) {
  expectCosts(
      R"(def walk(i: Nat)(qs: List Qubit) : List Qubit = if i == len(qs) then qs else { H(qs[i]); walk(i + 1)(qs) }
                 def main(qs: Qubit[n]) = walk(0)(qs))",
      {"gates == n"});
}

TEST(Recursion, FindsThatItsRegisterHalvesWithItsLevel) {
  expectCosts(R"(def tree(k: Nat)(qs: List Qubit) : List Qubit =
      if k == 0 then (let [q] = qs in [H(q)]) else let (a, b) = split(len(qs)/2, qs) in tree(k-1)(a) ++ tree(k-1)(b)
    def main(k: Nat)(qs: Qubit[2^k]) = tree(k)(qs))",
              {"gates == 2^k"});
}

TEST(Recursion, SplitsAtAPowerOfTwo) {
  expectCosts(R"(def visit(n: Nat)(q: Qubit) : Qubit =
      if n <= 1 then X(q) else let h = 2^(clog2(n) - 1) in visit(n - h)(visit(h)(q))
    def main(n: Nat)(q: Qubit) requires n >= 1 = visit(n)(q))",
              {"gates == n"});
  expectCosts(R"(def visit(k: Nat, n: Nat)(q: Qubit) : Qubit =
      if k == 0 then X(q) else if n <= 2^(k-1) then visit(k-1, n)(q) else {
        let a = Init0(); visit(k-1, 2^(k-1))(q); visit(k-1, n - 2^(k-1))(q); Term0(a); q }
    def main(k: Nat, n: Nat)(q: Qubit) requires n >= 1 = visit(k, n)(q))",
              {"gates <= n", "qubits <= k + 1"});
}

TEST(Recursion, OnHalvesMayCallAnotherOnHalves) {
  expectCosts(
      R"(def merge(n: Nat)(q: Qubit) : Qubit = { if n >= 2 { for _ in 0..n/2 { X(q); } merge(n/2)(q); merge(n - n/2)(q); } q }
    def sort(n: Nat)(q: Qubit) : Qubit = { if n >= 2 { sort(n/2)(q); sort(n - n/2)(q); merge(n)(q); } q }
    def main(n: Nat)(q: Qubit) requires n >= 1 = sort(n)(q))",
      {"gates <= n*clog2(n)^2"});
}

TEST(Recursion, MaySquareItsResult) {
  const Answer answer = invokeOn(R"(
    def f(k: Nat) : Nat = if k == 0 then 2 else { let r = f(k - 1); r * r }
    def main(k: Nat)(q: Qubit) = { if f(k / 66) > k { T(q); } q })");
  EXPECT_EQ(boundIn(answer, "gates")["bound"], "1");
}

TEST(Recursion, MayCountUpToAConstant) {
  const Answer answer = invokeOn(R"(
    def f(k: Nat)(q: Qubit, qs: Qubit[n]) : Qubit * List Qubit requires n <= 108 = {
      if k < 2 {
        let more = Init0() :: qs;
        f(k + 1)(q, more);
        qs = { let a :: rest = more; Term0(a); rest };
        for _ in 0..108 - n { H(q); }
      }
      (q, qs) }
    def main(k: Nat)(q: Qubit, qs: Qubit[0]) = f(k)(q, qs))");
  EXPECT_EQ(boundIn(answer, "gates")["kind"], "exact");
}

TEST(Recursion, MayStopOnAHalvedArgumentAndACountTogether) {
  const Answer answer = invokeOn(R"(
    def f(k: Nat, j: Nat)(q: Qubit) : Qubit = {
      if not (j == 1 && k >= 13) && k < 46 { f(k + 1, j / 2)(q); for _ in 0..46 - k { H(q); } }
      q }
    def main(q: Qubit) = f(0, 0)(q))");
  EXPECT_EQ(boundIn(answer, "gates")["bound"], "1081");
}

TEST(Recursion, HasADepthThoughItsLastCallIsNotMade) {
  const Answer answer = invokeOn(R"(
    def step(q: Qubit, qs: List Qubit) = { if len(qs) > 0 { CNOT(q, qs[0]); } (q, qs) }
    def f(k: Nat)(q: Qubit, qs: List Qubit) : Qubit * List Qubit = {
      step(q, qs);
      if k > 0 && dynlift(Meas(H(Init0()))) { f(k - 1)(q, qs); }
      (q, qs) }
    def main(q: Qubit, qs: Qubit[n]) = f(1)(q, qs))");
  EXPECT_EQ(boundIn(answer, "depth")["bound"], "2");
}

TEST(Recursion, ThatNeverEndsHasNoBound) {
  const Answer answer = invokeOn("def spin(q: Qubit) : Qubit = spin(H(q))\ndef main(q: Qubit) = spin(q)",
                                 {"--budget", "gates <= 10^9"});
  EXPECT_EQ(answer.exitCode, 3);
  EXPECT_EQ(boundIn(answer, "gates")["kind"], "none");
  EXPECT_EQ(boundIn(answer, "H")["kind"], "none");
}

TEST(Recursion, ThatEndsAtMostSizesIsNotExact) {
  const Answer answer = invokeOn(
      "def f(n: Nat)(q: Qubit) : Qubit = if n == 50 then f(n)(T(q)) else H(q)\ndef main(n: Nat)(q: Qubit) = "
      "f(n)(q)");
  EXPECT_EQ(boundIn(answer, "t_count")["kind"], "none");
  EXPECT_NE(boundIn(answer, "H")["kind"], "exact");
}

TEST(Recursion, EndsByItsMeasureThoughItsStepsHaveNoBound) {
  expectCosts(
      R"(def f(xs: List Nat)(q: Qubit) : Qubit = case xs { [] => q, x :: rest => { for _ in 0..x { T(q); } f(rest)(H(q)) } }
                 def main(xs: Nat[n])(q: Qubit) = f(xs)(q))",
      {"H == n"});
}

TEST(Recursion, BoundsAPeakByItsWorstLevel) {
  expectCosts(
      R"(def f(e: Nat)(q: Qubit) : Qubit = if e == 0 then q else { if e % 3 == 1 { let a = Init0(); Term0(a); } f(e / 2)(f(e / 3)(q)) }
                 def main(e: Nat)(q: Qubit) = f(e)(q))",
      {"qubits <= 2"});
}

TEST(Recursion, IsBoundedWhereAnOutcomeIsAnArgument) {
  const std::string coin = "def coin = dynlift(Meas(Init0()))\n";
  expectCosts(coin + R"(def tries(k: Nat, n: Nat, again: Bool)(q: Qubit) : Qubit =
      if again && k < n then tries(k + 1, n, coin)(T(q)) else q
    def main(n: Nat)(q: Qubit) = tries(0, n, true)(q))",
              {"t_count <= n + 1", "qubits <= 2"});
  expectCosts(
      coin +
          R"(def walk(n: Nat)(q: Qubit) : Qubit = if n == 0 then q else walk(n - (if coin then 2 else 1))(T(q))
    def main(n: Nat)(q: Qubit) = walk(n)(q))",
      {"t_count <= n"});
  expectCosts(
      coin +
          R"(def heads(i: Nat)(q: Qubit) : Qubit = if i < 10 then heads(if coin then i + 1 else i)(T(q)) else q
    def main(q: Qubit) = heads(0)(q))",
      {"qubits <= 2"});
}

}  // namespace

}  // namespace pqm::cli_test
