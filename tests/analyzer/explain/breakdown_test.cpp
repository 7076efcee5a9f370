#include "tests/analyzer/explain/subject.hpp"

namespace pqm::explain {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Breakdown, ChargesEachGateToItsInnermostLoop) {
  Subject qft(fileAt("examples/qft.pqm"), "qft", sized(20));
  EXPECT_THAT(partsOf(qft.of("rotations")),
              ElementsAre("qft:2 0 = 0 | 190 = n*(n - 1)/2", ">qft:3 0 = 0 | 190 = n*(n - 1)/2",
                          ">>qft:5 190 = n*(n - 1)/2 | 190 = n*(n - 1)/2"));
  EXPECT_THAT(qft.summary("gates"), HasSubstr("86% of `gates` comes from a loop in `qft` ("));
  EXPECT_EQ(qft.summary("depth"), "");
  EXPECT_THAT(qft.of("t_count").breakdowns, IsEmpty());
}

TEST(Breakdown, FollowsGatesThroughBoxesUnderTheirNewNames) {
  Subject subject(R"(def flips(n: Nat)(q: Qubit) = { for _ in 0..n { X(q); } T(q) }
    metric cost = t_count + 4*Toffoli
    def main(n: Nat)(a: Qubit, b: Qubit, q: Qubit) = {
      let c = box[Qubit] (lift flips(n));
      controlled(controlled(c))(a, b, q); inverse(c)(q); T(a);
      (a, b, q) })");
  EXPECT_THAT(partsOf(subject.of("cost")),
              ElementsAre("main:3 1 = 1 | 34 = 4*n + 2", "flips:1 1 = 1 | 33 = 4*n + 1",
                          ">flips:1 32 = 4*n | 32 = 4*n"));
}

TEST(Breakdown, CountsARecursionOnceAndAGateItemOnItsOwn) {
  Subject subject(R"(gate Leaf : Circ(Qubit, Qubit) costs { T = 3 }
    def tree(n: Nat)(q: Qubit): Qubit = if n == 0 then Leaf(q) else tree(n-1)(T(tree(n-1)(q)))
    def main(n: Nat)(q: Qubit) = tree(n)(q))",
                  sized(3));
  EXPECT_THAT(partsOf(subject.of("t_count")),
              ElementsAre(HasSubstr("main:3 0 = 0 | 31 = "), HasSubstr("tree:2 7 = 2^n - 1 | 31 = "),
                          "Leaf:1 24 = 3*2^n | 24 = 3*2^n"));
}

TEST(Breakdown, IsOnlyABoundWhereOutcomesDecideAndTakesValuesFromTheWitness) {
  Subject subject(R"(def fix(q: Qubit) = H(H(q))
    def main(n: Nat)(q: Qubit) = { for _ in 0..n { if dynlift(Meas(Init0())) { fix(q); } } q })");
  const Witness witness{.parameters = sized(3), .outcomes = {true, false, true}, .replayed = true};
  EXPECT_THAT(
      partsOf(subject.of("gates", witness)),
      ElementsAre("main:2 0 = 0 | 7 <= 3*n", ">main:2 3 = n | 7 <= 3*n", "fix:1 4 <= 2*n | 4 <= 2*n"));
}

TEST(Breakdown, FallsBackToTheCountsOfOneRun) {
  Subject subject(R"(def layer(q: Qubit) = H(q)
    def main(n: Nat)(q: Qubit) = {
      let fs = [lift \x. x];
      for _ in 0..n { let f = fs[0]; fs = [lift \x. layer(force f x)]; }
      force fs[0] q })",
                  sized(5));
  EXPECT_THAT(subject.of("gates").notes, ElementsAre(HasSubstr("that of one run")));
  EXPECT_THAT(partsOf(subject.of("gates")), ElementsAre("main:2 0 | 5", ">main:4 0 | 5", "layer:1 5 | 5"));
}

TEST(Breakdown, NamesTheUsersCodeWhereTheLibraryDoesTheWork) {
  Subject subject(R"(import "std/fourier"
    def twice(qs: Qubit[n]) = qft(qft(qs))
    def main(qs: Qubit[n]) = qft(twice(qs)))");
  EXPECT_THAT(subject.summary("rotations"), HasSubstr("(std/fourier.pqm:"));
  EXPECT_THAT(subject.summary("rotations"), HasSubstr("; `twice` (t:2), with all that it runs, has 66%"));
}

TEST(Breakdown, ChargesAnUnknownCircuitToItsArgument) {
  Subject subject("def main(n: Nat, c: Circ(Qubit, Qubit))(q: Qubit) = { for _ in 0..n { c(q); } H(q) }");
  const Part part = subject.of("gates").breakdowns.at(0).parts.back();
  EXPECT_EQ(part.site.kind, Site::Kind::CircuitArgument);
  EXPECT_THAT(part.own.bound.formula, ::testing::AnyOf("n*c_gates", "c_gates*n"));
}

}  // namespace
}  // namespace pqm::explain
