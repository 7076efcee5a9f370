#include <functional>
#include <string>

#include <gmock/gmock.h>

#include "analyzer/analysis/region.hpp"
#include "analyzer/explain/explainer.hpp"
#include "analyzer/explain/samples.hpp"
#include "analyzer/explain/site_costs.hpp"

namespace pqm::explain {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;
using Lines = std::vector<std::string>;

/// An entry, ready to be explained.
struct Subject {
  Subject(Program loaded, const std::string& entry, std::vector<ParameterValue> fixed = {})
      : program(checked(std::move(loaded))),
        model(*program.find(entry)),
        region(Region::of(model, {.entry = &model.entry(), .fixed = std::move(fixed)})) {}
  explicit Subject(const std::string& source, std::vector<ParameterValue> fixed = {},
                   Language language = Language::Pqm)
      : Subject(Program::fromText("t", source, language), "main", std::move(fixed)) {}

  static Program checked(Program program) {
    if (program.hasErrors()) throw std::invalid_argument(program.diagnostics().front().message);
    return program;
  }

  Explanation of(const std::string& name) {
    return explainer.explain(std::vector{program.quantityNamed(name)});
  }
  Explanation of(const std::string& name, const Witness& witness) {
    return explainer.explain(program.quantityNamed(name), witness);
  }
  std::string summary(const std::string& name) { return summaryOf(of(name), program.quantityNamed(name)); }

  algebra::Workspace workspace;
  Program program;
  Model model;
  Region region;
  Explainer explainer{model, region};
};

Program fileAt(const std::string& path) {
  return Program::fromFile(PQM_SOURCE_DIR "/" + path, languageOf(path).value());
}

std::vector<ParameterValue> sized(const mpz_class& n) { return {{"n", n}}; }

std::string textOf(const Amount& amount) {
  const std::string value = amount.value ? amount.value->get_str() : "?";
  if (amount.bound.kind == Bound::Kind::None) return value;
  return value + (amount.bound.kind == Bound::Kind::Exact ? " = " : " <= ") + amount.bound.formula;
}

/// "main:3 own | total", with a `>` for each level of loop.
Lines partsOf(const Explanation& explanation) {
  Lines lines;
  for (const Part& part : explanation.breakdowns.at(0).parts) {
    lines.push_back(std::string(part.site.nesting, '>') + part.site.definition + ":" +
                    std::to_string(part.site.span.start().line) + " " + textOf(part.own) + " | " +
                    textOf(part.total));
  }
  return lines;
}

Lines registersOf(const Explanation& explanation) {
  Lines lines;
  for (const Register& held : explanation.peaks.at(0).registers) lines.push_back(describe(held));
  return lines;
}

Lines callsOf(const Explanation& explanation) {
  Lines lines;
  for (const Call& call : explanation.peaks.at(0).calls) {
    lines.push_back(call.definition + " " + std::string(call.span.text()) +
                    (call.appliesBox ? " (box)" : "") +
                    (call.repeats > 1 ? " x" + std::to_string(call.repeats) : ""));
  }
  return lines;
}

TEST(Breakdown, ChargesEachGateToItsInnermostLoop) {
  Subject qft(fileAt("examples/qft.pqm"), "qft", sized(20));
  EXPECT_THAT(partsOf(qft.of("rotations")),
              ElementsAre("qft:2 0 = 0 | 190 = n*(n - 1)/2", ">qft:3 0 = 0 | 190 = n*(n - 1)/2",
                          ">>qft:5 190 = n*(n - 1)/2 | 190 = n*(n - 1)/2"));
  EXPECT_THAT(qft.summary("gates"), HasSubstr("86% of `gates` comes from a loop in `qft` ("));
  EXPECT_EQ(qft.summary("depth"), qft.summary("gates"));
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

TEST(Explanation, OfQuRaCodeLooksThroughThePrelude) {
  Subject subject(
      "main = \\q :: Qubit.\n  let a = force qinit0 in\n  let (q, a) = (force cnot @0 @0) q a in\n  (q, a)\n",
      {}, Language::Pq);
  EXPECT_EQ(subject.summary("gates"), "all of `gates` comes from `main` (t:1)");
  EXPECT_EQ(subject.summary("qubits"),
            "the peak of 2 qubits is reached in `main` (t:2): 1 in `q`, 1 in `qinit0`");
}

TEST(Explanation, OfOpenQasmHasItsGatesLoopsAndRegisters) {
  Subject subject(R"(OPENQASM 3; include "stdgates.inc"; input uint n; qubit[n] data; qubit spare;
    gate pair a, b { h a; cx a, b; }
    for uint i in [1:n] { pair data[i-1], spare; }
    x spare;)",
                  {}, Language::Qasm);
  EXPECT_THAT(
      partsOf(subject.of("gates")),
      ElementsAre("main:1 1 = 1 | 17 = 2*n + 1", ">main:3 0 = 0 | 16 = 2*n", "pair:2 16 = 2*n | 16 = 2*n"));
  EXPECT_THAT(registersOf(subject.of("qubits")), UnorderedElementsAre("8 in `data`", "1 in `spare`"));
}

/// Each formula of a site is that site's count in a run, unless it has unknowns.
void expectFormulasMeetRun(const Subject& subject, const Sample& sample) {
  const Sites sites(subject.model.entry());
  const symbolic::Counts inferred = inferSiteCosts(subject.model, sites).counts.value();
  const symbolic::Counts measured =
      measureSiteCosts(*subject.model.entry().entry, sample.inputs(subject.model, 10'000'000), sites)
          .value()
          .counts;
  for (const auto& entry : symbolic::combine(inferred, measured, std::plus())) {
    if (!std::holds_alternative<Placed>(entry.first)) continue;
    const std::optional<algebra::Rational> value = algebra::evaluate(inferred[entry.first], sample.point);
    if (!value && inferred[entry.first].traits().hasUnknown) continue;
    EXPECT_EQ(value.value().numerator(), measured[entry.first].integer().value())
        << lineOf(sites[std::get<Placed>(entry.first).site].span);
  }
}

void expectPartsAddUp(const std::string& path, const std::string& entry) {
  SCOPED_TRACE(path + " " + entry);
  Subject subject(fileAt(path), entry);
  const Explanation explanation =
      subject.explainer.explain(std::vector<core::Quantity>(kAllMetrics.begin(), kAllMetrics.end()));
  EXPECT_THAT(explanation.notes, IsEmpty());
  const Sample sample = sampleOf(subject.model, explanation.at);
  const Measurements costs =
      runEntry(*subject.model.entry().entry, sample.inputs(subject.model, 10'000'000)).costs;
  ASSERT_FALSE(explanation.breakdowns.empty());
  for (const Breakdown& breakdown : explanation.breakdowns) {
    mpz_class sum;
    for (const Part& part : breakdown.parts) {
      sum += part.own.value.value();
      EXPECT_LE(part.own.value, part.total.value);
      EXPECT_LE(part.total.value, breakdown.value);
    }
    EXPECT_EQ(sum, costs.of(breakdown.quantity)) << core::nameOf(breakdown.quantity);
    EXPECT_EQ(sum, breakdown.value);
  }
  for (const Peak& peak : explanation.peaks) {
    mpz_class sum;
    for (const Register& held : peak.registers) sum += held.kind != Register::Kind::Rest ? held.wires : 0;
    EXPECT_EQ(sum, costs.of(peak.metric));
    EXPECT_EQ(sum, peak.wires);
  }
  expectFormulasMeetRun(subject, sample);
}

TEST(Explanation, AddsUpToWhatARunMeasures) {
  expectPartsAddUp("examples/shor.pqm", "main");
  expectPartsAddUp("examples/grover.pqm", "main");
  expectPartsAddUp("examples/pebbling.pqm", "advance");
  expectPartsAddUp("examples/repeat_until_success.pqm", "rotate");
  expectPartsAddUp("examples/repeat_until_success.pqm", "rotate_within");
}

}  // namespace
}  // namespace pqm::explain
