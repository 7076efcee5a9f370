// What a recursion hands on and hands back: continuations, and lists of numbers or of registers.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

TEST(Continuations, GrowByAGateAtEachCall) {
  expectCosts(R"(def go(n: Nat)(k: Qubit -o Qubit)(q: Qubit) : Qubit =
      if n == 0 then k(q) else go(n - 1)(\r. { for _ in 0..n { T(r); } k(r) })(H(q))
    def main(n: Nat, q: Qubit) = go(n)(\r. X(r))(q))",
              {"gates == n*(n + 3)/2 + 1", "t_count == n*(n + 1)/2"});
}

TEST(Continuations, MayHoldWires) {
  expectCosts(R"(def go(n: Nat, q: Qubit, k: Qubit -o Qubit) : Qubit =
      if n == 0 then k(q)
      else let a = Init0() in go(n - 1, q, \r. { let c = a; CNOT(c, r); Discard(c); k(r) })
    def main(n: Nat, q: Qubit) = go(n, q, \r. r))",
              {"gates == n", "qubits == n + 1"});
}

TEST(Continuations, AreNotMovedPastWhatFollowsTheirCall) {
  // The first continuation makes two qubits while all n ancillas are alive.
  const Answer answer = analyzeFor(R"(def go(n: Nat, q: Qubit, k: Qubit -o Qubit) : Qubit =
      if n == 0 then k(q) else { let a = Init0(); let r = go(n - 1, q, \r. k(H(r))); Term0(a); r }
    def main(n: Nat, q: Qubit) = go(n, q, \r. { let (a, b) = (Init0(), Init0()); Term0(a); Term0(b); r }))",
                                   {"qubits <= n + 2"});
  EXPECT_EQ(answer.at("/entries/0/budgets/0/verdict"), "refuted") << answer.out;
}

std::string withSchedule(const std::string& pair) {
  return R"(def tree(from: Nat, to: Nat) : List (Nat * Nat) =
      if to <= from + 1 then []
      else let mid = (from + to)/2 in [)" +
         pair + R"(] ++ tree(from, mid) ++ tree(mid, to)
    def main(qs: Qubit[n]) = { for (i, j) in tree(0, n) { CZ(qs[i], qs[j]); } qs })";
}

TEST(ComputedIndices, StayInTheRangeOfTheirCall) {
  expectCosts(withSchedule("(mid, from)"), {"gates == n - 1"});
}

TEST(ComputedIndices, ThatLeaveItOrCollideAreRefuted) {
  for (const std::string pair : {"(from, to)", "(mid - 1, from)"})
    EXPECT_EQ(analyzeFor(withSchedule(pair), {}).at("/entries/0/safety"), "refuted") << pair;
}

TEST(ComputedIndices, MayStartOutConstantAlongTheList) {
  expectCosts(R"(def all(lo: Nat, n: Nat) : List (Nat * Nat) =
      if lo + 1 >= n then [] else [(lo, j) for j in lo + 1..n] ++ all(lo + 1, n)
    def main(qs: Qubit[n]) = { for (a, b) in all(0, n) { CZ(qs[a], qs[b]); } qs })",
              {"gates == n*(n - 1)/2"});
}

TEST(ReturnedRegisters, KeepTheirCommonWidth) {
  expectCosts(R"(def copies(k: Nat)(a: Qubit[w]) : List Qubit * List (List Qubit) =
      if k == 0 then (a, []) else let (a, rest) = copies(k - 1)(a) in ([Init0() for _ in 0..w], a :: rest)
    def main(k: Nat)(a: Qubit[w]) = copies(k)(a))",
              {"qubits == w*(k + 1)"});
}

TEST(ReturnedRegisters, ThatOnlyGatherPeakAtTheEnd) {
  const Answer answer = invokeOn(R"(def levels(w: Nat, d: Nat) : List Qubit requires d >= 1 && w >= 1 =
      if d == 1 then [Init0() for _ in 0..w]
      else levels(w, d/2) ++ levels(w, d - d/2) ++ [Init0() for _ in 0..d*w]
    def main(w: Nat, d: Nat) requires d >= 1 && w >= 1 = levels(w, d))",
                                 {"--metrics", "qubits"});
  EXPECT_EQ(boundIn(answer, "qubits")["bound"], "w*(d*(clog2(d) + 2) - 2^clog2(d))");
}

TEST(While, DoublesUpToASizeBesideABox) {
  expectCosts(R"(def main(m: Nat)(a: Qubit[n], b: Qubit) = {
      let c = box[Qubit[n] * Qubit] (lift \(a, b). { for q in a { H(q); T(q); S(q); CZ(q, b); } (a, b) });
      let p = 1;
      while p <= m { c(a, b); p = 2*p; }
      (a, b)
    })",
              {"t_count == n*clog2(m + 1)"});
}

TEST(Counters, ThatStopAtAFactorialGrowAsALogarithm) {
  expectCosts(onAQubit("goal: Nat", R"(let (k, factorial) = (1, 1);
    for _ in 0..goal { if factorial < goal { k = k + 1; factorial = factorial*k; } }
    for _ in 0..k { H(q); })",
                       "goal >= 2"),
              {"gates <= log2(goal)/2 + 4"});
}

TEST(Windows, HaveThePowerOfTheLastOneWrittenAsOnePower) {
  const Answer answer = invoke(
      {PQM_SOURCE_DIR "/tests/programs/literature/windowed_product.pqm", "--metrics", "gates", "--json"});
  EXPECT_THAT(boundIn(answer, "gates")["bound"].get<std::string>(),
              testing::HasSubstr("2^(n - w*((n - 1)/w))"));
}

TEST(Rounding, KeepsTheGuardOfALogarithmInTheFormula) {
  for (const std::string body :
       {"for _ in 0..n { for _ in 0..floor(lg(real(n))) { H(q); } }",
        "if n > 0 { for _ in 0..n*2^ceil(lg(real(n))) { H(q); } }",
        "for j in 0..n + 2 { if j > 0 { for _ in 0..j*ceil(lg(real(j))) { H(q); } } }"}) {
    const std::string bound =
        boundIn(invokeOn(onAQubit("n: Nat", body), {"--metrics", "gates"}), "gates")["bound"];
    const Answer pasted =
        invokeOn(onAQubit("n: Nat", "for _ in 0..(" + bound + ") { H(q); }"), {"--param", "n=0"});
    EXPECT_EQ(pasted.exitCode, 0) << bound << pasted.out;
  }
}

TEST(Rounding, IsSafeWhereTheSizeIsLimitedAndNoFurther) {
  const auto safetyUpTo = [](const std::string& most) {
    const std::string body = "for _ in 0..min(floor(sqrt(real(2^n))), 9) { H(q); }";
    return analyzeFor(onAQubit("n: Nat", body, "n <= " + most), {}).at("/entries/0/safety");
  };
  EXPECT_EQ(safetyUpTo("1023"), "proved");
  EXPECT_NE(safetyUpTo("1024"), "proved");
}

}  // namespace

}  // namespace pqm::cli_test
