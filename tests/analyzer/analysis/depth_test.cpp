// Depth of the usual shapes of circuit.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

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

TEST(Depth, PassesThroughAnInverseWireByWire) {
  expectCosts(R"(
    def fourier(qs: Qubit[n]) = { for i in 0..n { H(qs[i]); for j in i+1..n { CZ(qs[j], qs[i]); } } qs }
    def main(qs: Qubit[n]) = { fourier(qs); adjoint(lift fourier)(qs); qs })",
              {"depth <= 4*n"});
  expectCosts(R"(
    def ladder(qs: Qubit[n]) = { for i in 1..n { CNOT(qs[i-1], qs[i]); } qs }
    def main(qs: Qubit[n]) requires n >= 2 = { ladder(qs); T(qs[0]); adjoint(lift ladder)(qs); qs })",
              {"depth <= 2*n - 1"});
}

TEST(Depth, TakesRoundsAtTheirOwnDepth) {
  expectCosts(R"(def main(p: Nat)(qs: Qubit[n]) requires n >= 3 = {
    for _ in 0..p { for i in 0..n { for j in i+1..n { CZ(qs[i], qs[j]); } } }
    qs })",
              {"depth <= p*(2*n - 3)"});
}

TEST(Depth, ThatIsOnlyABoundIsShortEnoughToRead) {
  const Answer answer = invokeOn(
      R"(def main(d: Nat)(a: Qubit[m], s: Qubit[n], u: Circ(Qubit[m] * Qubit[n], Qubit[m] * Qubit[n])) = {
    for _ in 0..d { u(a, s); for q in a { X(q); } }
    (a, s) })",
      {"--metrics", "depth"});
  EXPECT_LT(boundIn(answer, "depth")["bound"].get<std::string>().size(), 60U) << answer.out;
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

TEST(Depth, IsNeverAboveTheGateCount) {
  const Answer answer = invokeOn(R"(def mul(n: Nat)(q: Qubit) : Qubit =
      if n <= 32 then { for _ in 0..n*n { T(q); } q }
      else {
        let a = [Init0() for _ in 0..n];
        mul(n/2)(q); mul(n - n/2)(q); mul(n - n/2 + 1)(q);
        for x in a { CNOT(x, q); Term0(x); }
        q }
    def main(n: Nat)(q: Qubit) = mul(n)(q))",
                                 {"--budget", "depth <= 9*n^2 + 1024 - 9*n"});
  EXPECT_EQ(answer.exitCode, 0) << answer.out;
}

TEST(Depth, SeesTheLayersOfAFlatGrid) {
  expectCosts(R"(def main(w: Nat, h: Nat) requires w >= 1 && h >= 1 = {
    let qs = [Init0() for _ in 0..2*w*h];
    for y in 0..h { for x in 0..w { CZ(qs[2*w*y + 2*x], qs[2*w*y + 2*x + 1]); } }
    qs })",
              {"depth == 1"});
}

TEST(Depth, SeesThatAShiftModuloTheSizeMeetsEachWireOnce) {
  expectCosts(R"(def main(s: Nat, r: Nat)(a: Qubit[n], b: Qubit[n]) requires n >= 1 = {
    for _ in 0..r { for i in 0..n { CNOT(a[i], b[(i + s) % n]); } }
    (a, b) })",
              {"depth == r"});
}

TEST(Depth, SeesTheLayersOfAHypercube) {
  for (const std::string partner : {"i + 2^l", "i | (1 << l)", "xor(i, 2^l)"}) {
    expectCosts(R"(def main(k: Nat) = {
      let qs = [Init0() for _ in 0..2^k];
      for l in 0..k { for i in 0..2^k { if not bit(i, l) { CZ(qs[i], qs[)" +
                    partner + "]); } } } qs }",
                {"depth == k"});
  }
}

TEST(Depth, KeepsTheFootprintOfAHelperThatTakesIndices) {
  expectCosts(R"(
    def couple(i: Nat, j: Nat)(qs: Qubit[n]) requires i < j && j < n = {
      CNOT(qs[i], qs[j]); T(qs[j]); CNOT(qs[i], qs[j]); qs }
    def main(qs: Qubit[n]) requires n >= 2 = { for i in 0..n/2 { couple(2*i, 2*i + 1)(qs); } qs })",
              {"depth == 3", "t_depth == 1"});
}

TEST(Depth, KeepsTheFootprintOfARecursionOverARange) {
  expectCosts(R"(
    def fan(lo: Nat, hi: Nat)(qs: Qubit[n]) : List Qubit requires lo <= hi && hi <= n = {
      if hi - lo >= 2 { let mid = (lo + hi)/2; CNOT(qs[lo], qs[mid]); fan(lo, mid)(qs); fan(mid, hi)(qs); }
      qs }
    def main(qs: Qubit[n]) requires n >= 1 = fan(0, n)(qs))",
              {"depth <= clog2(n)"});
}

TEST(Depth, FollowsARecursionWithAnyNumberOfCalls) {
  expectCosts(R"(def f(k: Nat, d: Nat)(q: Qubit) : Qubit requires k >= 2 = {
      if d == 0 { T(q); } else { for _ in 0..k { f(k, d - 1)(q); } }
      q }
    def main(k: Nat, d: Nat)(q: Qubit) requires k >= 2 = f(k, d)(q))",
              {"depth <= k^d"});
}

TEST(Depth, SeesTheLevelsOfAHeap) {
  expectCosts(R"(def main(qs: Qubit[n]) requires n >= 2 = {
    for i in 1..n { CNOT(qs[(i - 1)/2], qs[i]); }
    qs })",
              {"depth <= 2*log2(n)"});
}

TEST(Depth, FollowsAListOfEdges) {
  expectCosts(R"(def main(r: Nat)(qs: Qubit[6]) = {
    for _ in 0..r { for (a, b) in [(0, 1), (2, 3), (4, 5), (1, 2), (3, 4), (5, 0)] { CZ(qs[a], qs[b]); } }
    qs })",
              {"depth == 2*r"});
}

TEST(Depth, IsExactForLongStraightLineCode) {
  constexpr int kLayers = 20;
  constexpr int kPairs = 6;
  std::string gates;
  for (int layer = 0; layer < kLayers; ++layer) {
    for (int pair = 0; pair < kPairs; ++pair) {
      const int first = 2 * pair + layer % 2;
      gates += "CNOT(qs[" + std::to_string(first) + "], qs[" + std::to_string(first + 1) + "]);";
    }
  }
  expectCosts("def main(qs: Qubit[n]) requires n >= 13 = { " + gates + " qs }", {"depth == 20"});
}

TEST(Depth, FollowsABoxThatALoopBuildsUp) {
  expectCosts(R"(def main(n: Nat, p: Nat) requires n >= 1 = {
    let c = box[Qubit[n]] (lift \qs. qs);
    for _ in 0..p { c = box[Qubit[n]] (lift \qs. [H(q) for q in c(qs)]); }
    c })",
              {"depth == p"});
}

TEST(Depth, OfChosenGatesLeavesTheOthersOut) {
  expectCosts(R"(def main(qs: Qubit[n]) requires n >= 3 = {
    for q in qs { H(q); }
    for i in 1..n { CNOT(qs[i-1], qs[i]); }
    Toffoli(qs[0], qs[1], qs[2]);
    qs })",
              {"two_qubit_gates == n", "toffoli_depth == 1", "two_qubit_depth <= n"});
}

TEST(Depth, OnOneMachineWaitsForAQubitThatIsReused) {
  expectCosts("def main(n: Nat) = { for _ in 0..n { let q = Init0(); X(q); X(q); Term0(q); } }",
              {"depth == 2*min(n, 1)", "scheduled_depth == 2*n"});
}

TEST(Depth, OnOneMachineCountsAGateItemThatOnlyStatesADepth) {
  expectCosts(R"(gate Prepare : Circ(Unit, Qubit) costs { H = 0, depth = 5 }
    def main(n: Nat) = { let q = Prepare(); for _ in 0..n { T(q); } q })",
              {"scheduled_depth == n + 5"});
}

// At the sizes that validation runs, each of these boxes leaves its wires where they are.
TEST(Depth, HasNoPathThroughABoxThatMayExchangeItsWires) {
  for (const std::string late : {"(y, x)", "{ Term0(x); (Init0(), y) }"}) {
    const Answer answer = invokeOn(R"(def main(n: Nat, k: Nat)(a: Qubit, b: Qubit) = {
      let u = box[Qubit * Qubit] (lift \(x, y). (x, y));
      for j in 0..k {
        u = box[Qubit * Qubit] (lift \(x, y). { let (x, y) = u(x, y); if j*j == 7*j + 4958 then )" +
                                       late + R"( else (x, y) });
      }
      for _ in 0..n { Z(a); }
      u(a, b);
      for _ in 0..n { Z(a); }
      (a, b) })",
                                   {"--metrics", "depth"});
    EXPECT_EQ(boundIn(answer, "depth")["kind"], "upper") << answer.out;
  }
}

TEST(Depth, HasNoPathThroughAControlledBoxThatExchangesItsWires) {
  const Answer answer = invokeOn(R"(def main(n: Nat)(c: Qubit, a: Qubit, b: Qubit) = {
    for _ in 0..n { T(a); }
    controlled(box[Qubit * Qubit] (lift \(x, y). (y, x)))(c, (a, b));
    for _ in 0..n { T(a); }
    (c, a, b) })",
                                 {"--metrics", "scheduled_depth"});
  EXPECT_EQ(answer.exitCode, 0) << answer.out;
  EXPECT_EQ(boundIn(answer, "scheduled_depth")["kind"], "upper");
}

TEST(Depth, MeetsABudgetThatItsScheduleIsHardToCompareWith) {
  expectCosts(R"(
    gate Lookup(w: Nat, m: Nat) : Circ(Qubit[w] * Qubit[m], Qubit[w] * Qubit[m]) costs { Toffoli = 2^w - 1 }
    def main(w: Nat)(y: Qubit[n], target: Qubit[n]) requires w >= 1 = {
      for window in 0..cdiv(n, w) {
        let low = window*w;
        let high = min(low + w, n);
        Lookup(high - low, n - low)(y[low..high], target[low..n]);
      }
      (y, target) })",
              {"depth <= 2^w*cdiv(n, w)"});
}

}  // namespace
}  // namespace pqm::cli_test
