#include "tests/analyzer/explain/subject.hpp"

namespace pqm::explain {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Lines callsOf(const Explanation& explanation) {
  Lines lines;
  for (const Call& call : explanation.peaks.at(0).calls) {
    lines.push_back(call.definition + " " + std::string(call.span.text()) +
                    (call.appliesBox ? " (box)" : "") +
                    (call.repeats > 1 ? " x" + std::to_string(call.repeats) : ""));
  }
  return lines;
}

constexpr const char* kScratch = R"(import "std/register"
  def scratch(k: Nat)(q: Qubit) = {
    let spare = zeros(k);
    release(spare); q }
  def main(n: Nat)(c: Qubit, xs: Qubit[3], q: Qubit) = {
    scratch(1)(q);
    controlled(inverse(box[Qubit] (lift scratch(n))))(c, q);
    (c, xs, q) })";

TEST(Peak, IsFoundInsideABoxOnTheUsersLine) {
  Subject subject(kScratch, sized(7));
  const Explanation explanation = subject.of("qubits");
  EXPECT_EQ(explanation.peaks.at(0).wires, 12);
  EXPECT_EQ(lineOf(explanation.peaks[0].span), "t:3");
  EXPECT_THAT(callsOf(explanation),
              ElementsAre(HasSubstr("(c, q) (box)"), "scratch zeros(k)", HasSubstr("zeros Init0")));
  EXPECT_THAT(registersOf(explanation),
              ElementsAre("7 in `zeros(k)`", "3 in `xs`", HasSubstr("1 in `controlled("), "1 in `q`"));
}

TEST(Peak, MovesWithTheSize) {
  Subject subject(kScratch, sized(0));
  EXPECT_THAT(callsOf(subject.of("qubits")).front(), HasSubstr("main scratch(1)(q)"));
}

TEST(Peak, IsShownAtAStatedSmallerSizeIfTheWitnessCannotBeRun) {
  Subject subject(kScratch);
  const Witness witness{.parameters = sized(mpz_class("1000000000000"))};
  EXPECT_THAT(summaryOf(subject.of("qubits", witness), Metric::Qubits),
              HasSubstr("at n = 8, the peak of 13 qubits is reached in `scratch` (t:3): 8 in `zeros(k)`"));
  EXPECT_GT(subject.of("steps", witness).breakdowns.at(0).value.value(), mpz_class("1000000000000"));
}

TEST(Peak, ThatComesEarlyIsFoundInARunOfAnyLength) {
  Subject subject(
      "def main(n: Nat)(q: Qubit) = { for _ in 0..2^n { let a = Init0(); CNOT(q, a); Term0(a); } q }",
      sized(100));
  EXPECT_EQ(subject.summary("qubits"),
            "the peak of 2 qubits is reached in `main` (t:1): 1 in `q`, 1 in `Init0()`");
}

TEST(Peak, AtTheInputsNamesEveryGroupOfParameters) {
  Subject subject("def main(a: Qubit[n])(k: Nat)(b: Qubit, m: Bit) = (a, b, m)");
  EXPECT_EQ(subject.summary("qubits"),
            "the peak of 9 qubits is the inputs of `main` (t:1): 8 in `a`, 1 in `b`");
  EXPECT_THAT(registersOf(subject.of("bits")), ElementsAre("1 in `m`"));
  EXPECT_THAT(registersOf(Subject(R"(def main = box[Qubit[2]] (lift \qs. qs))").of("qubits")),
              ElementsAre("2 in `qs`"));
}

TEST(Peak, SeesWiresInLoopsClosuresAndTailCallers) {
  Subject subject(R"(gate Big : Circ(Qubit, Qubit) costs { ancillas = 5 }
    def last(q: Qubit) = Big(q)
    def middle(q: Qubit) = last(q)
    def main(qs: Qubit[4], r: Qubit[2]) = {
      let later = \u. r;
      for q in qs { middle(q); }
      (qs, later ()) })");
  const Explanation explanation = subject.of("qubits");
  EXPECT_THAT(registersOf(explanation), ElementsAre("6 in `Big(q)`", "3 in `qs`", "2 in `later`"));
  EXPECT_THAT(callsOf(explanation),
              ElementsAre(HasSubstr("main middle(q)"), "middle last(q)", "last Big(q)"));
}

TEST(Peak, ListsARecursionOnce) {
  Subject subject(R"(def down(n: Nat)(q: Qubit): Qubit = if n == 0 then q else {
      let a = Init0(); let q = down(n-1)(q); Term0(a); q }
    def main(n: Nat)(q: Qubit) = down(n)(q))",
                  sized(1000));
  const Explanation explanation = subject.of("qubits");
  EXPECT_THAT(registersOf(explanation),
              ElementsAre("999 in 999 copies of `a`", "1 in `q`", "1 in `Init0()`"));
  EXPECT_THAT(callsOf(explanation), ElementsAre("main down(n)(q)", "down down(n-1)(q) x999", "down Init0()"));
}

TEST(Peak, ListsExpressionsThatReadAlikeTogether) {
  Subject subject("def main = [Init0(), Init0(), Init0()]");
  EXPECT_THAT(registersOf(subject.of("qubits")), ElementsAre("3 in `Init0()`"));
}

TEST(Peak, FollowsTheOutcomesOfTheWitness) {
  Subject subject(R"(def main = if dynlift(Meas(Init0()))
      then { let (a, b) = (Init0(), Init1()); Discard(a); Discard(b); } else ())");
  EXPECT_EQ(subject.of("qubits", {.outcomes = {true}, .replayed = true}).peaks.at(0).span.text(), "Init1()");
  EXPECT_EQ(subject.of("qubits", {.outcomes = {false}, .replayed = true}).peaks.at(0).wires, 1);
}

}  // namespace
}  // namespace pqm::explain
