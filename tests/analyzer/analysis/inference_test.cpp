// What the abstract interpreter makes of each kind of program.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

using ::testing::HasSubstr;

std::string onAQubit(const std::string& parameters, const std::string& body,
                     const std::string& requirement = "true") {
  return "def main(" + parameters + ")(q: Qubit) requires " + requirement + " = { " + body + " q }";
}

TEST(Loops, SumOverDivisionsAndRemainders) {
  expectCosts(onAQubit("n: Nat", "for i in 0..n { for _ in 0..i/2 { H(q); } }"),
              {"gates == (n/2)*((n - 1)/2)"});
  expectCosts(onAQubit("n: Nat, k: Nat", "for i in 0..n { if i % k == 0 { H(q); } }", "k >= 1"),
              {"gates == n/k + min(n%k, 1)"});
  expectCosts(onAQubit("k: Nat", "for a in 0..k { for v in 0..2^k { if v / 2^a % 2 == 0 { H(q); } } }"),
              {"gates == k*2^k/2"});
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

TEST(Calls, AreSummarisedOnce) {
  std::string source = "def f0(qs: Qubit[n]) = { H(qs[0]); qs }\n";
  for (int level = 1; level <= 40; ++level) {
    const std::string callee = "f" + std::to_string(level - 1);
    source += "def f" + std::to_string(level) + "(qs: Qubit[n]) = " + callee + "(" + callee + "(qs))\n";
  }
  const Answer answer =
      invokeOn(source + "def main(qs: Qubit[n]) requires n >= 1 = f40(qs)", {"--metrics", "gates"});
  EXPECT_EQ(boundIn(answer, "gates"),
            (json{{"kind", "exact"}, {"bound", "1099511627776"}, {"value", 1099511627776}}));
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

TEST(Functions, ThatGrowAsAContinuationAreGivenUpByName) {
  const Answer answer = invokeOn(
      R"(def go(n: Nat, k: Qubit -o Qubit)(q: Qubit) : Qubit = if n == 0 then k(q) else go(n-1, \x. k(T(x)))(q)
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

TEST(Depth, MultipliesARoundThatCannotOverlapTheNext) {
  expectCosts(R"(def main(r: Nat)(qs: Qubit[n]) requires n >= 2 = {
    for _ in 0..r { for i in 1..n { CNOT(qs[i-1], qs[i]); } T(qs[n-1]); for i in reverse(1..n) { CNOT(qs[i-1], qs[i]); } }
    qs })",
              {"depth == r*(2*n - 1)"});
}

TEST(Depth, FollowsAListThatGrows) {
  expectCosts(R"(def main(qs: Qubit[n]) = {
    let done: List Qubit = [];
    for q in qs { if len(done) > 0 { CNOT(q, done[0]); } done = done ++ [q]; }
    done })",
              {"depth == n - 1"});
}

TEST(Depth, PassesThroughBoxesAndControls) {
  const std::string layer = "let c = box[Qubit[n]] (lift \\xs. [H(x) for x in xs]);";
  expectCosts("def main(qs: Qubit[n]) = { " + layer + " c(qs); c(qs); qs }", {"depth == 2*min(n, 1)"});
  expectCosts("def main(q: Qubit, qs: Qubit[n]) = { " + layer + " controlled(c)(q, qs); (q, qs) }",
              {"depth == n"});
}

TEST(Depth, AddsUpPartsWhereItCannotFollowWires) {
  const Answer answer = analyzeFor(R"(
    def fourier(qs: Qubit[n]) = { for i in 0..n { H(qs[i]); for j in i+1..n { CZ(qs[j], qs[i]); } } qs }
    def main(qs: Qubit[n]) = { fourier(qs); adjoint(lift fourier)(qs); qs })",
                                   {"depth <= 4*n"});
  EXPECT_EQ(answer.exitCode, 0) << answer.out;
  EXPECT_EQ(boundIn(answer, "depth")["kind"], "upper");
}

TEST(Depth, SeesThatCallsOnHalvesRunSideBySide) {
  const std::string gather = R"(def gather(qs: Qubit[n]) : List Qubit = {
      if n >= 2 { gather(qs[0..n/2]); gather(qs[n/2..n]); for i in 0..n/2 { CNOT(qs[n/2 + i], qs[i]); } }
      qs }
    def main(qs: Qubit[n]) requires n >= 1 = )";
  expectCosts(gather + "gather(qs)", {"depth <= clog2(n)"});
  expectCosts(gather + "{ gather(qs); T(qs[0]); adjoint(lift gather)(qs); qs }", {"depth <= 2*clog2(n) + 1"});
}

TEST(Depth, ComesFromTheMachineAtAFixedSize) {
  const Answer answer = invokeOn(
      "def main(qs: Qubit[n]) = adjoint(lift \\xs. { for i in 1..len(xs) { CNOT(xs[i/2], xs[i]); } xs })(qs)",
      {"--param", "n=16"});
  EXPECT_EQ(boundIn(answer, "depth")["kind"], "exact");
  EXPECT_EQ(boundIn(answer, "depth")["value"], 7);
}

}  // namespace
}  // namespace pqm::cli_test
