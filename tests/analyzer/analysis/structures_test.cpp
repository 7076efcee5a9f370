// The shapes that circuits on trees, tables and windows take: each has exact costs and proved safety.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

TEST(PowersOfTwo, HalveDownToAPair) {
  expectCosts(R"(def fold(qs: Qubit[n]) : List Qubit =
      if n <= 2 then { CZ(qs[0], qs[1]); qs }
      else { fold(qs[0..n/2]); fold(qs[n/2..n]); for i in 0..n/2 { CZ(qs[i], qs[i + n/2]); } qs }
    def main(k: Nat)(qs: Qubit[2^k]) requires k >= 1 = fold(qs))",
              {"gates == k*2^k/2"});
}

TEST(PowersOfTwo, KeepAnOddEvenMergeInRange) {
  expectCosts(R"(def weave(lo: Nat, size: Nat, gap: Nat)(qs: List Qubit) : List Qubit =
      if 2*gap >= size then { CZ(qs[lo], qs[lo + gap]); qs }
      else {
        weave(lo, size, 2*gap)(qs);
        weave(lo + gap, size, 2*gap)(qs);
        for i in range(lo + gap, lo + size - gap, 2*gap) { CZ(qs[i], qs[i + gap]); }
        qs
      }
    def main(k: Nat)(qs: Qubit[2^k]) requires k >= 1 = weave(0, 2^k, 1)(qs))",
              {"gates == (k - 1)*2^k/2 + 1"});
}

TEST(PowersOfTwo, AddressARangeThatNeedNotFillThem) {
  expectCosts(R"(def walk(data: List Nat, lo: Nat, hi: Nat, k: Nat)(q: Qubit) : Qubit =
      if k == 0 then { if data[lo] > 0 { X(q); } q }
      else if hi - lo <= 2^(k - 1) then walk(data, lo, hi, k - 1)(q)
      else { T(q); walk(data, lo, lo + 2^(k - 1), k - 1)(q); walk(data, lo + 2^(k - 1), hi, k - 1)(q); q }
    def main(data: Nat[n])(q: Qubit) requires n >= 1 = walk(data, 0, n, clog2(n))(q))",
              {"t_count == n - 1"});
}

TEST(PowersOfTwo, HalveANumberThatIsNaturalOnlyInsideTheLoop) {
  expectCosts("def times(k: Nat)(q: Qubit) = { for _ in 0..k { H(q); } q }\n" +
                  onAQubit("n: Nat", "times(5)(q); for i in 0..n { times((n - 1) / 2^i)(q); }"),
              {"gates == 5 + 2*(n - 1) - popcount(n - 1)"});
}

TEST(Ceilings, AreComparedWithFloorsByTheRemainder) {
  expectCosts(onAQubit("n: Nat, w: Nat", "for k in 0..cdiv(n, w) { for _ in 0..2^min(w, n - k*w) { H(q); } }",
                       "w >= 1"),
              {"gates == (n/w)*2^w + (cdiv(n, w) - n/w)*2^(n % w)"});
}

TEST(PowersOfTwo, DoNotHideAStrideThatIsOffByOne) {
  const Answer answer = analyzeFor(R"(def weave(lo: Nat, size: Nat, gap: Nat)(qs: List Qubit) : List Qubit =
      if 2*gap >= size then { CZ(qs[lo], qs[lo + gap + 1]); qs }
      else { weave(lo, size, 2*gap)(qs); weave(lo + gap, size, 2*gap)(qs); qs }
    def main(k: Nat)(qs: Qubit[2^k]) requires k >= 2 = weave(0, 2^k, 1)(qs))",
                                   {});
  EXPECT_EQ(answer.at("/entries/0/safety"), "refuted");
  EXPECT_EQ(answer.at("/diagnostics/0/code"), "index");
}

TEST(PowersOfTwo, CountTheLeavesOfAStridedRecursion) {
  expectCosts(R"(def comb(lo: Nat, step: Nat, count: Nat)(q: Qubit) : Qubit =
      if count == 1 then R(lo)(q)
      else { comb(lo, 2*step, count/2)(q); comb(lo + step, 2*step, count/2)(q); q }
    def main(k: Nat)(q: Qubit) = comb(0, 1, 2^k)(q))",
              {"gates == 2^k"});
}

TEST(PowersOfTwo, SplitARegisterOfAnySize) {
  expectCosts(R"(def knit(qs: Qubit[n]) : List Qubit =
      if n <= 1 then qs
      else { let top = 2^log2(n - 1); knit(qs[0..top]); knit(qs[top..n]); CNOT(qs[0], qs[top]); qs }
    def main(qs: Qubit[n]) = knit(qs))",
              {"gates == n - 1"});
}

TEST(PowersOfTwo, PairACounterThatDoublesWithOneThatHalves) {
  expectCosts(R"(def main(k: Nat)(qs: Qubit[2^k]) = {
      let span = 1;
      let groups = 2^k;
      for _ in 0..k {
        groups = groups/2;
        for g in 0..groups { CNOT(qs[2*g*span], qs[2*g*span + span]); }
        span = 2*span;
      }
      qs
    })",
              {"gates == 2^k - 1"});
}

TEST(TablesInRecursion, KeepTheirEntries) {
  expectCosts(R"(def play(table: List Nat, i: Nat)(q: Qubit) : Qubit =
      if i == len(table) then q else { for _ in 0..table[i] { T(q); } play(table, i + 1)(q) }
    def main(n: Nat)(q: Qubit) = play([2*j + 1 for j in 0..n], 0)(q))",
              {"t_count == n^2"});
}

TEST(TablesInRecursion, AreIndexedInRangeWhateverTheyHold) {
  expectCosts(R"(def pick(table: List Nat, lo: Nat, n: Nat)(q: Qubit) : Qubit =
      if n == 1 then { if table[lo] > 0 { X(q); } q }
      else { pick(table, lo, n/2)(q); H(q); pick(table, lo + n/2, n - n/2)(q); q }
    def main(table: Nat[n])(q: Qubit) requires n >= 1 = pick(table, 0, n)(q))",
              {"H == n - 1", "X <= n"});
}

TEST(LeavesOfARecursion, AreSummedOverItsRange) {
  expectCosts(R"(def visit(lo: Nat, hi: Nat)(q: Qubit) : Qubit =
      if hi - lo == 1 then { for _ in 0..lo { T(q); } q }
      else { let mid = (lo + hi)/2; visit(lo, mid)(q); H(q); visit(mid, hi)(q); q }
    def main(n: Nat)(q: Qubit) requires n >= 1 = visit(0, n)(q))",
              {"T == n*(n - 1)/2", "H == n - 1"});
}

TEST(Grids, KeepTheirWidthThroughAHigherOrderRecursion) {
  expectCosts(R"(def each(f: !(List Qubit -o List Qubit), y: Nat)(g: List (List Qubit)) : List (List Qubit) =
      if y == len(g) then g else { (force f)(g[y]); each(f, y + 1)(g) }
    def row(qs: Qubit[k]) = { for q in qs { H(q); } qs }
    def main(g: Qubit[w][h]) = each(lift row, 0)(g))",
              {"gates == w*h"});
}

TEST(Windows, CoverARegisterThoughTheLastIsShort) {
  expectCosts(R"(def main(w: Nat)(qs: Qubit[n]) requires w >= 1 = {
      for lo in range(0, n, w) { for i in lo..min(lo + w, n) { H(qs[i]); } T(qs[lo]); }
      qs
    })",
              {"H == n", "T == cdiv(n, w)"});
}

TEST(HammingWeight, TakesOneAdderForEachCarry) {
  const Words claims{"gates == n - popcount(n)"};
  expectCosts(R"(def tally(n: Nat)(q: Qubit) : Qubit =
      if n == 0 then q else { for _ in 0..n/2 { T(q); } tally(n/2)(q) }
    def main(n: Nat)(q: Qubit) = tally(n)(q))",
              claims);
  expectCosts(
      onAQubit("n: Nat", "let left = n; while left > 1 { left = left/2; for _ in 0..left { T(q); } }"),
      claims);
  expectCosts(onAQubit("n: Nat", "for i in 0..log2(n) { for _ in 0..n >> i + 1 { T(q); } }", "n >= 1"),
              claims);
}

}  // namespace

}  // namespace pqm::cli_test
