// Depth, wire by wire and by its weaker methods.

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

TEST(Depth, AddsUpPartsWhereItCannotFollowWires) {
  const Answer answer = analyzeFor(R"(
    def fourier(qs: Qubit[n]) = { for i in 0..n { H(qs[i]); for j in i+1..n { CZ(qs[j], qs[i]); } } qs }
    def main(qs: Qubit[n]) = { fourier(qs); adjoint(lift fourier)(qs); qs })",
                                   {"depth <= 4*n"});
  EXPECT_EQ(answer.exitCode, 0) << answer.out;
  EXPECT_EQ(boundIn(answer, "depth")["kind"], "upper");
}

TEST(Depth, AddsUpRoundsAtTheirOwnDepth) {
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

}  // namespace
}  // namespace pqm::cli_test
