// The installed API, through its one header.

#include "pqm/api.hpp"

#include <fstream>
#include <future>

#include <gmock/gmock.h>
#include <unistd.h>

namespace pqm::api {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr const char* kQftFile = PQM_SOURCE_DIR "/examples/qft.pqm";
constexpr std::string_view kLayer = "def main(qs: Qubit[n]) = { for q in qs { H(q); } qs }";
/// Its cost depends on a parameter of each kind, on data and on an outcome.
constexpr std::string_view kAdaptive = R"(
  def main(n: Nat, wanted: Bool, marks: Bool[1])(q: Qubit) requires n >= 1 = {
    let seen = dynlift(Meas(Init0()));
    if seen && wanted && marks[0] { for _ in 0..n { T(q); } }
    q
  })";

TEST(Api, GivesBoundsAndVerdicts) {
  const Report report = analyzeFiles({kQftFile});
  EXPECT_EQ(report.status, Status::Ok);
  EXPECT_THAT(report.json, HasSubstr("\"version\": \"" + std::string(version()) + '"'));
  const Entry& entry = report.entries.at(0);
  EXPECT_EQ(entry.file, kQftFile);
  EXPECT_EQ(entry.name, "qft");
  EXPECT_EQ(entry.type, "Qubit[n] -o List Qubit");
  EXPECT_THAT(entry.parameters, ElementsAre("n"));
  EXPECT_EQ(entry.metrics.at("qubits").bound.value().kind, Bound::Kind::Exact);
  EXPECT_FALSE(entry.metrics.at("qubits").value);
  EXPECT_EQ(entry.gateCounts.at("H").bound.value().formula, "n");
  EXPECT_EQ(entry.safety, Verdict::Proved);
  EXPECT_EQ(entry.budgets.at(0).text, "qubits <= n");
  EXPECT_EQ(entry.budgets.at(0).verdict, Verdict::Proved);
}

TEST(Api, KeepsEveryDigitOfALargeValue) {
  const auto qubitsAt = [](const char* size) {
    const Report report =
        analyzeSource(kLayer, Language::Pqm, {.parameters = {{"n", size}}, .metrics = {"qubits"}});
    EXPECT_EQ(report.entries.at(0).metrics.size(), 1);
    return report.entries.at(0).metrics.at("qubits").value.value();
  };
  EXPECT_EQ(qubitsAt("2^64 - 1").toUint64(), UINT64_MAX);
  EXPECT_EQ(qubitsAt("2^64").toUint64(), std::nullopt);
  EXPECT_EQ(qubitsAt("2^64").digits, "18446744073709551616");
}

TEST(Api, GivesAWitnessThatARunTakes) {
  const Report report = analyzeSource(kAdaptive, Language::Pqm, {.budgets = {"t_count <= 4"}});
  EXPECT_EQ(report.status, Status::Failed);
  const Entry& entry = report.entries.at(0);
  EXPECT_THAT(entry.requirements, ElementsAre("n >= 1"));
  EXPECT_EQ(entry.metrics.at("t_count").bound.value().kind, Bound::Kind::Upper);
  EXPECT_NE(entry.metrics.at("t_count").bound.value().reason, "");
  EXPECT_EQ(entry.budgets.at(0).verdict, Verdict::Refuted);
  const Witness& witness = entry.budgets.at(0).witness.value();
  EXPECT_EQ(witness.inputs.parameters, (Parameters{{"n", "5"}, {"wanted", "true"}}));
  EXPECT_EQ(witness.value.value().digits, "5");
  EXPECT_EQ(witness.limit.value().digits, "4");
  EXPECT_TRUE(witness.replayed);

  const Entry run =
      runSource(kAdaptive, Language::Pqm, {.entry = "main", .inputs = witness.inputs}).entries.at(0);
  EXPECT_EQ(run.metrics.at("t_count").value.value().digits, "5");
  EXPECT_FALSE(run.metrics.at("t_count").bound);
  EXPECT_FALSE(run.safety);
}

TEST(Api, DecidesUnderAssumptions) {
  const AnalysisOptions options{.budgets = {"gates <= 8"}, .assumptions = {"n <= 8"}};
  EXPECT_EQ(analyzeSource(kLayer, Language::Pqm, options).status, Status::Ok);
}

TEST(Api, DoesNotPassWithoutABound) {
  constexpr std::string_view kCollatz = R"(
    def main(n: Nat)(q: Qubit): Qubit = if n <= 1 then q else main(if n % 2 == 0 then n/2 else 3*n + 1)(T(q))
    budget main when n >= 1 { t_count <= 1000*n })";
  const Report report = analyzeSource(kCollatz, Language::Pqm, {.metrics = {"t_count"}});
  EXPECT_EQ(report.status, Status::Undecided);
  const Entry& entry = report.entries.at(0);
  EXPECT_EQ(entry.metrics.at("t_count").bound.value().kind, Bound::Kind::None);
  EXPECT_EQ(entry.metrics.at("t_count").bound.value().formula, "");
  EXPECT_EQ(entry.budgets.at(0).verdict, Verdict::Unknown);
  EXPECT_EQ(entry.budgets.at(0).condition, "n >= 1");
}

TEST(Api, ComparesWithABaseline) {
  const std::string path = ::testing::TempDir() + "pqm-api-" + std::to_string(getpid()) + ".json";
  std::ofstream(path) << analyzeSource(kLayer, Language::Pqm).json;
  constexpr std::string_view kTwoLayers = "def main(qs: Qubit[n]) = { for q in qs { H(q); H(q); } qs }";
  EXPECT_EQ(analyzeSource(kLayer, Language::Pqm, {.baseline = path}).status, Status::Ok);
  EXPECT_EQ(analyzeSource(kTwoLayers, Language::Pqm, {.baseline = path}).status, Status::Failed);
  std::filesystem::remove(path);
}

TEST(Api, ReadsEachLanguage) {
  const auto gatesOf = [](std::string_view source, Language language) {
    return runSource(source, language).entries.at(0).metrics.at("gates").value.value().toUint64();
  };
  EXPECT_EQ(gatesOf("main = (force hadamard @0) (force qinit0)", Language::Pq), 1);
  EXPECT_EQ(gatesOf("OPENQASM 2.0; qreg q[2]; CX q[0], q[1]; CX q[1], q[0];", Language::Qasm), 2);
}

TEST(Api, StopsARunOnItsFuel) {
  EXPECT_EQ(runFile(kQftFile, {.inputs = {.parameters = {{"n", "8"}}}}).status, Status::Ok);
  EXPECT_EQ(runFile(kQftFile, {.inputs = {.parameters = {{"n", "8"}}}, .fuel = 50}).status,
            Status::Undecided);
}

TEST(Api, LocatesAFault) {
  const Report report = analyzeSource("def main(qs: Qubit[n]) = {\n  H(qs[0]);\n  qs\n}", Language::Pqm);
  EXPECT_EQ(report.entries.at(0).safety, Verdict::Refuted);
  const Diagnostic& fault = report.diagnostics.at(0);
  EXPECT_EQ(fault.severity, Severity::Error);
  EXPECT_EQ(fault.code, "index");
  EXPECT_EQ(fault.file, "<stdin>");
  EXPECT_EQ(fault.line, 2);
  EXPECT_EQ(fault.column, 5);
  EXPECT_EQ(fault.entry, "main");
  EXPECT_EQ(fault.witness.value().inputs.parameters.at("n"), "0");
}

TEST(Api, ReportsBadInput) {
  const auto codeOf = [](const Report& report) {
    EXPECT_EQ(report.status, Status::Error);
    return report.diagnostics.at(0).code;
  };
  EXPECT_EQ(codeOf(analyzeSource("def main = \xFF(", Language::Pqm)), "syntax");
  EXPECT_EQ(codeOf(analyzeSource(kLayer, Language::Pqm, {.parameters = {{"m", "1"}}})), "usage");
  EXPECT_EQ(codeOf(analyzeFiles({})), "usage");
  // Nothing that a caller gives is taken for a flag, a command or standard input.
  for (const char* word : {"--help", "--version", "run", "-", "--", "--json", ""}) {
    SCOPED_TRACE(word);
    EXPECT_EQ(codeOf(analyzeFiles({word})), "io");
    EXPECT_EQ(codeOf(analyzeSource(kLayer, Language::Pqm, {.entries = {word}})), "usage");
  }
}

TEST(Api, GivesThreadsTheSameReport) {
  const auto analyze = [] { return analyzeFiles({kQftFile}, {.budgets = {"gates <= 10*n"}}).json; };
  std::future<std::string> other = std::async(std::launch::async, analyze);
  const std::string own = analyze();
  EXPECT_THAT(own, HasSubstr("refuted"));
  EXPECT_EQ(other.get(), own);
}

}  // namespace
}  // namespace pqm::api
