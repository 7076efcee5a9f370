// Whole explanations: in each language, and against what a run measures.

#include <functional>

#include "analyzer/explain/samples.hpp"
#include "analyzer/explain/site_costs.hpp"
#include "tests/analyzer/explain/subject.hpp"

namespace pqm::explain {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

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
  const Explanation explanation = subject.explainer.explain(subject.model.wanted());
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
