#include <gtest/gtest.h>

#include "tests/semantics/concrete/run_source.hpp"

namespace pqm::test {
namespace {

using enum RunResult::Ending;

/// The value of a `Nat` expression, as a `gate` item's count shows it.
mpz_class valueOf(const std::string& expression) {
  return runSource(
      "gate Many(k: Nat) : Circ(Qubit, Qubit) costs { H = k }\n"
      "def main(q: Qubit) = Many(" +
      expression + ")(q)")["H"];
}

TEST(Steps, AreThoseOfTheCalculusOnTheCore) {
  const std::map<std::string, int> steps{{"identity", 6}, {"bell", 29},        {"eager_body", 36},
                                         {"tuples", 41},  {"box_is_free", 46}, {"nested_box", 56},
                                         {"unicode", 71}, {"tower", 3362}};
  for (const auto& [name, expected] : steps)
    EXPECT_EQ(runFile("core/" + name + ".pqm")["steps"], expected) << name;
}

TEST(Steps, FollowTheManualBeyondTheCore) {
  EXPECT_EQ(runSource("def main = 1 + 2")["steps"], 3);
  EXPECT_EQ(runSource("def main = if true then 1 else 2")["steps"], 2);
  EXPECT_EQ(runSource("def main = case Left 1 { Left x => x, Right _ => 0 }")["steps"], 4);
  EXPECT_EQ(runSource("def main = [i for i in 0..5]")["steps"], 1 + 3 + 5 + 1);
}

TEST(Run, ComputesWithNumbersOfAnySize) {
  EXPECT_EQ(valueOf("2^64 * 2^64 / 2^28 + (3 - 5)"), twoTo(100));
  EXPECT_EQ(valueOf("log2(2^100 - 1) + clog2(2^100 + 1) + clog2(1)"), 200);
  EXPECT_EQ(valueOf("min(2^70, 17 % 5) + max(3, 4)"), 6);
}

TEST(Run, ComputesWithLists) {
  EXPECT_EQ(valueOf("sum([a * b for (a, b) in zip(1..4, reverse([10, 20] ++ 30 :: []))])"), 100);
  EXPECT_EQ(valueOf("let (a, b) = split(2, 0..5) in maximum(a) * 100 + sum(b)"), 109);
  EXPECT_EQ(valueOf("let (a, b) = unzip([(1, 2), (3, 4)]) in a[1] * 10 + b[0]"), 32);
  EXPECT_EQ(valueOf("let xs = 0..2^80 in xs[2^70] + sum(xs[3..5])"), twoTo(70) + 7);
  EXPECT_EQ(valueOf("{ let xs = [1, 2]; let ys = xs; ys[0] = 5; sum(xs) * 10 + sum(ys) }"), 37);
}

TEST(Run, MeasuresTheFourierTransform) {
  const MainRun run = runFile("loops/qft.pqm", at({10}));
  EXPECT_EQ(run.gates(), (std::map<std::string, mpz_class>{{"CR", 45}, {"H", 10}, {"Swap", 5}}));
  EXPECT_EQ(run["qubits"], 10);
  EXPECT_EQ(run["rotations"], 45);
  EXPECT_EQ(run["depth"], 20);
  EXPECT_FALSE(run->costs.reusesQubits);
}

TEST(Run, CountsEachKindOfWireAtItsOwnPeak) {
  const MainRun run = runSource("def main(qs: Qubit[n]) = [Meas(q) for q in qs]", at({3}));
  EXPECT_EQ(run["qubits"], 3);
  EXPECT_EQ(run["bits"], 3);
  EXPECT_EQ(run["width"], 3);
}

TEST(Run, AReusedQubitStartsAtDepthZero) {
  const MainRun run = runSource("def main = { for _ in 0..5 { Discard(T(H(Init0()))); } }");
  EXPECT_EQ(run["qubits"], 1);
  EXPECT_EQ(run["depth"], 2);
  EXPECT_EQ(run["t_depth"], 1);
  EXPECT_TRUE(run->costs.reusesQubits);
}

TEST(Run, WeighsAMetricItem) {
  EXPECT_EQ(runFile("higher/not_written_yet.pqm", at({2, 3}))["t_cost"], 2 * (4 * 7 + 1));
}

TEST(Run, TakesOutcomesInOrderAndThenTheFiller) {
  RunInputs inputs = at({5});
  inputs.outcomes = {true, false};
  const MainRun zeros = runFile("higher/width_depends_on_outcome.pqm", inputs);
  EXPECT_EQ(zeros["qubits"], 2);
  EXPECT_EQ(zeros->outcomes, (std::vector{true, false, false, false, false}));
  inputs.filler = RunInputs::Filler::Ones;
  EXPECT_EQ(runFile("higher/width_depends_on_outcome.pqm", inputs)["qubits"], 4);
}

TEST(Run, ASeededRunReplaysFromWhatItConsumed) {
  RunInputs seeded = at({64});
  seeded.filler = RunInputs::Filler::Random;
  const MainRun first = runFile("higher/teleport_chain.pqm", seeded);
  RunInputs replay = at({64});
  replay.outcomes = first->outcomes;
  EXPECT_EQ(runFile("higher/teleport_chain.pqm", replay).gates(), first.gates());
  EXPECT_GT(first["X"], 0);
  EXPECT_LT(first["X"], 64);
}

TEST(Run, DrawsEachDatumOfAListArgumentApart) {
  RunInputs inputs = at({2});
  inputs.data = {1, 2, 3};
  const MainRun run = runSource(
      "def main(rows: Nat[2][h])(q: Qubit) = { for row in rows { for _ in 0..row[0] * 10 + row[1] { H(q); } "
      "} q }",
      inputs);
  EXPECT_EQ(run["H"], 42);
  EXPECT_EQ(run->data, (std::vector<mpz_class>{1, 2, 3, 0}));
}

TEST(Run, ARecursionAMillionDeepIsOrdinary) {
  EXPECT_EQ(runSource("def main(n: Nat)(q: Qubit) : Qubit = if n == 0 then q else H(main(n - 1)(q))",
                      at({1'000'000}))["depth"],
            1'000'000);
}

TEST(Run, AChainOfAMillionClosuresIsOrdinary) {
  const MainRun run = runSource(R"(
    def main(n: Nat)(q: Qubit) = {
      let f = lift \x. x;
      for _ in 0..n { f = lift \x. H(force f x); }
      force f q
    })",
                                at({1'000'000}));
  EXPECT_EQ(run["gates"], 1'000'000);
}

TEST(Run, EvaluatesAQueryUnlessItFaults) {
  Program program = Program::fromText("test.pqm", "def main(n: Nat) = n", Language::Pqm);
  const core::Query query = program.compileAssumption(*program.find("main"), "10 / n == 2");
  EXPECT_EQ(evaluateQuery(query, at({5})), 1);
  EXPECT_EQ(evaluateQuery(query, at({1})), 0);
  EXPECT_EQ(evaluateQuery(query, at({0})), std::nullopt);
}

TEST(Faults, EachHazardIsCaught) {
  using enum Hazard;
  const std::vector<std::pair<Hazard, std::string>> bodies{
      {IndexOutOfRange, "{ H(qs[n]); qs }"},
      {SliceReversed, "{ same(qs[2..1]); qs }"},
      {SliceOutOfRange, "{ same(qs[0..n+1]); qs }"},
      {SplitOutOfRange, "split(n + 1, qs)"},
      {TakenTwice, "{ CNOT(qs[1], qs[n-2]); qs }"},
      {SliceResized, "{ grow(qs[0..1]); qs }"},
      {WrongLength, "let ps: Qubit[2] = qs in ps"},
      {UnequalZip, "zip(qs, 0..2)"},
      {CircuitMisfit, "MCX(2)(qs, Init0())"},
      {NoMatch, "let [q] = qs in q"},
      {RequirementBroken, "(few(n), qs)"},
      {DivisionByZero, "(1 % (n - 3), qs)"},
      {LogarithmOfZero, "(log2(n - 3), qs)"},
      {Irreversible, "(controlled(Reset), qs)"},
      {LiftInBox, R"((box[Bit] (lift \b. let _ = dynlift(b) in ()), qs))"}};
  for (const auto& [hazard, body] : bodies) {
    const MainRun run = runSource(R"(
      def same(qs: List Qubit) = qs
      def grow(qs: List Qubit) = Init0() :: qs
      def few(k: Nat) requires k < 3 = k
      def main(qs: Qubit[n]) = )" + body,
                                  at({3}));
    ASSERT_EQ(run->ending, Faulted) << body;
    EXPECT_EQ(run->failedCheck.value().hazard, hazard) << body;
    EXPECT_EQ(run->problem.value().code, codeOf(hazard)) << body;
  }
}

TEST(Faults, PointAtThePlaceAndAtTheCallsThatLedThere) {
  const MainRun run = runSource(R"(
    def inner(qs: List Qubit) = { H(qs[7]); qs }
    def outer(qs: List Qubit) = { inner(qs); qs }
    def main(qs: Qubit[n]) = { outer(qs); qs })",
                                at({2}));
  const Diagnostic& problem = run->problem.value();
  EXPECT_EQ(problem.message, "index 7 is out of range for a list of length 2");
  EXPECT_EQ(problem.span.text(), "qs[7]");
  ASSERT_EQ(problem.notes.size(), 2U);
  EXPECT_EQ(problem.notes[0].span.start().line, 3U);
  EXPECT_EQ(problem.notes[1].span.start().line, 4U);
}

TEST(Faults, BreakingTheEntrysOwnRequirementIsNone) {
  const MainRun run = runSource("def main(n: Nat) requires n > 0 = n", at({0}));
  EXPECT_EQ(run->ending, OutsideDomain);
  EXPECT_FALSE(run->failedCheck);
}

void expectStop(const std::string& source, const RunInputs& inputs, const std::string& mention) {
  const MainRun run = runSource(source, inputs);
  ASSERT_EQ(run->ending, Stopped) << source;
  EXPECT_EQ(run->problem.value().code, Code::Limit);
  EXPECT_NE(run->problem.value().message.find(mention), std::string::npos) << run->problem.value().message;
}

TEST(Limits, FuelIsExactlyTheStepsAllowed) {
  EXPECT_EQ(runFile("core/bell.pqm", {.fuel = 29})->ending, Finished);
  EXPECT_EQ(runFile("core/bell.pqm", {.fuel = 28})->ending, Stopped);
}

TEST(Limits, FuelStopsWorkThatTakesFewSteps) {
  const RunInputs little{.fuel = 100'000};
  expectStop("def main = [i for i in 0..10^12]", little, "fuel");
  expectStop("def spin : Nat = spin\ndef main = spin", little, "fuel");
  expectStop("def main = { let xs = [1]; for _ in 0..60 { xs = xs ++ xs; } xs }", little, "fuel");
  expectStop("def main = { let x = 3; for _ in 0..60 { x = x * x; } x }", little, "fuel");
}

TEST(Limits, FuelStopsARunThatKeepsMakingNewGateNames) {
  const std::string source = R"(
    def wrap(k: Nat, c: Circ(Qubit, Qubit)) : Nat = if k == 0 then 0 else
      wrap(k - 1, box[Qubit] (lift \q. let (a, q) = controlled(c)(Init0(), q) in { Term0(a); q }))
    def main = wrap(4000, H))";
  expectStop(source, {.fuel = runSource(source)["steps"].get_ui()}, "fuel");
}

TEST(Limits, AnAbsurdNumberIsRefusedBeforeItIsComputed) { expectStop("def main = 9^9^9^9", {}, "bits"); }

TEST(Limits, AbsurdInputsAreRefusedBeforeTheyAreMade) {
  expectStop("def main(qs: Qubit[n]) = qs", at({1'000'000'000'000}), "memory");
}

TEST(Limits, AnEndlessRecursionStopsOnMemory) {
  expectStop("def deep(n: Nat) : Nat = 1 + deep(n)\ndef main = deep(0)", {}, "memory");
}

TEST(Limits, WiresNestedWithoutEndAreRefused) {
  expectStop(R"(
    def wrap(k: Nat)(c: Circ(a, a))(x: a) : a =
      if k == 0 then apply(c, x) else let (q, x) = wrap(k - 1)(controlled(c))(Init0(), x) in { Term0(q); x }
    def main(q: Qubit) = wrap(20000)(X)(q))",
             {}, "nested");
}

}  // namespace
}  // namespace pqm::test
