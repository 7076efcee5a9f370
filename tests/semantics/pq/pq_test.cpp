#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Program loadPq(std::string_view source) { return loadText(source, Language::Pq); }

MainRun runPq(std::string_view source, const RunInputs& inputs = {}) { return {loadPq(source), inputs}; }

bool hasSizeFault(std::string_view source, const RunInputs& inputs = {}) {
  const MainRun run = runPq(source, inputs);
  return run->ending == RunResult::Ending::Faulted && run->problem->code == Code::Size;
}

/// The value of an index expression at n = 3.
mpz_class indexValue(const std::string& index) {
  return runPq("main = forall n. \\qs :: List[_<" + index + "] Qubit. qs", at({3}))["qubits"];
}

TEST(Pq, IndexExpressionsSubtractBeforeTheyAdd) {
  EXPECT_EQ(indexValue("n + 1 - 2"), 3);
  EXPECT_EQ(indexValue("max(n, 1) * 2 - 1"), 5);
  EXPECT_EQ(indexValue("sum[i<n] i + 1"), 6);
  EXPECT_EQ(indexValue("(max[i<n] i*i) + 1"), 5);
}

TEST(Pq, IndexVariablesAreApartFromOtherNames) {
  EXPECT_EQ(runPq("main = forall n. \\n :: Qubit. (force rgate @n @0) n", at({3}))["R"], 1);
}

TEST(Pq, ADefinitionHidesEarlierOnesAndSeesThem) {
  const std::string_view source =
      "{- a block\ncomment -}\n"
      "tgate = force tgate @0\n"
      "main = \\q :: Qubit. force tgate q\n"
      "main = \\q :: Qubit. force main $ force main q\n";
  EXPECT_EQ(loadPq(source).definitions().size(), 2U);
  EXPECT_EQ(runPq(source)["T"], 2);
}

TEST(Pq, FoldWalksFromTheEndAndCountsItsSteps) {
  // Step i gets a list of length i only if the last element comes first.
  const std::string fold = "main = fold(lift forall i. \\(_, xs) :: ((), List[_<i] ()). (), (), ";
  EXPECT_FALSE(hasSizeFault(fold + "[[(), ()], [()]]:[])"));
  EXPECT_TRUE(hasSizeFault(fold + "[[], [()]])"));
}

TEST(Pq, GatesHaveOurNames) {
  const MainRun run = runPq(R"(main = \(b, p, q) :: (Bit, Qubit, Qubit).
    let (b, q) = apply(CCZ @0 @0, apply(CCNot @0 @0, (b, q))) in
    let (p, q) = (force invcr @2 @0 @0) p q in
    (b, (force mcnot @1 @0 @0) [p] q))");
  EXPECT_THAT(run.gates(),
              ElementsAre(testing::Key("CRdg"), testing::Key("MCX"), testing::Key("X"), testing::Key("Z")));
}

TEST(Pq, BoxTakesItsWiresFromTheFunctionsAnnotation) {
  EXPECT_EQ(runPq("main = forall n. box $ lift \\x :: List[i<n] List[_<i] Qubit. x", at({4}))["qubits"], 6);
  EXPECT_EQ(runPq("main = box (lift (force hadamard @0))")["H"], 1);
}

TEST(Pq, StatedLengthsAreChecked) {
  EXPECT_TRUE(hasSizeFault("main :: !(forall n. List[_<n] () -o List[_<n+1] ())\nmain n x = x", at({2})));
  EXPECT_TRUE(
      hasSizeFault("main :: !(forall n. () -o List[_<n] ())\nmain = forall n. \\u :: (). [u]", at({2})));
  EXPECT_TRUE(hasSizeFault("main = force range @2 !:: List[_<3] ()"));
  EXPECT_FALSE(hasSizeFault("main = force range @2 :: List[_<2] ()"));
}

TEST(Pq, OnlyAnEmptyListOfWiresMayBeDropped) {
  EXPECT_FALSE(hasSizeFault("main = \\(none, _:q) :: (List[_<0] Qubit, List[_<1] Qubit). q"));
  EXPECT_TRUE(hasSizeFault("main = \\(_:q) :: List[_<2] Qubit. q"));
}

TEST(Pq, ExtraNamesInAPatternStayUnbound) {
  const std::string_view source =
      "main = \\(a, b, c) :: (Qubit, Qubit, Qubit). let (a, b, c) = (b, a) in (a, b, c)";
  const Program program = loadPq(source);
  EXPECT_EQ(program.diagnostics().at(0).severity, Severity::Warning);
  EXPECT_THAT(firstComplaint(program), HasSubstr("`c` is not bound"));
  EXPECT_EQ(runPq(source)["qubits"], 3);
  EXPECT_EQ(runPq("main = \\(a, b) :: (Qubit, Qubit, (), ()). (a, b)")["qubits"], 2);
}

TEST(Pq, AnEntryGoesThroughEveryStage) {
  const Program program = loadPq(
      "steps = forall d. lift forall k. \\qs :: List[_<k] Qubit{d}. qs\n"
      "signed :: !(forall m. List[_<m] Qubit -o List[_<m] Qubit)\n"
      "signed = force (force steps @0)\n"
      "unsigned = force signed @2\n");
  EXPECT_EQ(program.find("steps")->type, "!(forall d. !(forall k. List[_<k] Qubit -o List Qubit))");
  EXPECT_THAT(parameterNames(*program.find("steps")), ElementsAre("d", "k"));
  EXPECT_THAT(parameterNames(*program.find("signed")), ElementsAre("m"));
  EXPECT_THAT(program.find("unsigned")->whyNoEntry, HasSubstr("no signature states"));
}

TEST(Pq, ASignatureIsABudget) {
  Program program = loadPq(
      "f :: ![0](forall[n] n. forall[0] s. (forall[0] d. Circ[s](Qubit{d}, Qubit{d})) -o[n + 1 - 2, 0] "
      "Circ[s](Qubit, Qubit))\n"
      "f n s oracle = oracle @0\n"
      "plain :: !()\n"
      "plain = ()\n");
  const core::Budget gates = program.signatureBudget(*program.find("f"), Metric::Gates).value();
  EXPECT_EQ(gates.text, "gates <= n + (n + (1 - 2)) + s");
  EXPECT_EQ(gates.when.value().text, "oracle_gates <= s");
  const core::Budget width = program.signatureBudget(*program.find("f"), Metric::Width).value();
  EXPECT_EQ(evaluateQuery(width.limit, at({3, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0})), 5);
  EXPECT_FALSE(program.signatureBudget(*program.find("plain"), Metric::Width).has_value());
}

TEST(Pq, AnAnnotationIsLookedAtOnlyAsABudget) {
  Program program = loadPq("f :: ![typo]()\nf = ()\ng :: !(forall n. forall[n] n. ())\ng n n = ()");
  ASSERT_FALSE(program.hasErrors());
  EXPECT_THROW(program.signatureBudget(*program.find("f"), Metric::Width), DiagnosticError);
  EXPECT_THROW(program.signatureBudget(*program.find("g"), Metric::Width), DiagnosticError);
}

// clang-format off
TEST(Pq, Diagnostics) {
  expectRejected(Code::Syntax, {
      {" f = ()", "column 1"},
      {"f =\n()", "indent it", 2},
      {"f = ()\n{- open", "no closing", 2},
      {"f :: !()\ng = ()", "after its signature", 2},
      {"def f(q: Qubit) = q", "`.pqm`"},
      {"f = \\q. q", "states its parameter's type"},
      {"f = \\Q :: Qubit. Q", "lower case"},
      {"f = \\() :: (). ()", "with `_`"},
      {"f = \\x :: List Qubit. x", "states its length"},
      {"f = \\q :: Qubit. force hadamard @0 q", "`(force f @n) x`"},
      {"f = (3)", "passed with `@`"},
      {"f = box lift f", "put brackets"},
      {"f = fold((), ())", "takes 3 operands"},
  }, Language::Pq);
  expectRejected(Code::Name, {
      {"f = g\ng = ()", "only those above it"},
      {"f = force range @n", "unknown index variable"},
      {"f = H", "QuRA calls it `Hadamard`"},
      {"f = Hadamad", "did you mean `Hadamard`?"},
      {"f = \\q :: Qbit. q", "did you mean `Qubit`?"},
      {"f :: !(forall n. ())\nf m = ()", "index variable `n`", 2},
  }, Language::Pq);
  expectRejected(Code::Type, {
      {"f :: ()\nf = ()", "starts with `!`"},
      {"f q = q", "needs a signature"},
      {"f :: !()\nf q = q", "more arguments than its signature", 2},
      {"f = \\q :: Qubit. hadamard q", "`force hadamard`"},
      {"f = \\q :: Qubit. force hadamard q", "its index first"},
      {"f = QInit0 @0", "takes no index"},
      {"f = ((), ((), ())) :: ((), (), ())", "`((), (), ())`"},
      {"f = \\(a, b) :: (). a", "cannot match"},
  }, Language::Pq);
  expectRejected(Code::Linearity, {
      {"f = \\q :: Qubit. (q, q)", "used again"},
      {"f = \\qs :: List[_<1] Qubit. ()", "never used"},
      {"f = \\_ :: Qubit. ()", "`qdiscard`"},
      {"f = \\p :: (Qubit, Qubit, Qubit).\n let (a, b) = p in (a, b)", "fewer parts than its tuple", 2},
      {"f = \\q :: Qubit. forall n. (force qdiscard @0) q", "a `forall` of a parameter type"},
  }, Language::Pq);
}
// clang-format on

TEST(Pq, AHiddenSignatureIsNotPassedOverInSilence) {
  const std::string definition = "f :: ![0](Qubit -o[0,0] Qubit)\nf q = q\n";
  const Program program = loadPq(definition + definition);
  ASSERT_EQ(program.diagnostics().size(), 1U);
  EXPECT_THAT(program.diagnostics().front().message, HasSubstr("`-g` does not check its signature"));
  EXPECT_FALSE(program.hasErrors());
}

TEST(Pq, AnExtraNameThatHidesNothingHasNoValue) {
  const Program program = loadPq("f = let (a, b, c) = ((), ()) in c");
  ASSERT_TRUE(program.hasErrors());
  EXPECT_THAT(program.diagnostics().back().message, HasSubstr("`c` has no value"));
}

}  // namespace
}  // namespace pqm::test
