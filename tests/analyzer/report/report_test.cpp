#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "analyzer/formats/json_report.hpp"
#include "analyzer/formats/text_report.hpp"
#include "analyzer/wording/excerpt.hpp"
#include "analyzer/wording/markup.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

/// A report with one of everything, and all that it points into.
class SampleReport : public testing::Test {
 protected:
  SampleReport() {
    using Kind = core::DatumKind;
    definition_.entry = {
        .parameters = {{"n", Kind::Nat}, {"theta", Kind::Real}}, .call = &call_, .requirements = {"n >= 1"}};
    const Witness witness{.parameters = {{"n", mpz_class(20)}}, .value = 210, .limit = 200, .replayed = true};
    report_.status = Status::Failed;
    report_.entries.push_back(
        {.file = "qft.pqm",
         .definition = &definition_,
         .metrics = {{Metric::Qubits, Bound{Bound::Kind::Exact, "n", {}, true}},
                     {Metric::Depth, Bound{Bound::Kind::Upper, "n*n", "gates may overlap"}},
                     {Metric::Steps, Bound{Bound::Kind::None, "", "it may not end"}}},
         .gateCounts = {{GateName("H"), Bound{Bound::Kind::Exact, "n", {}, true}}},
         .safety = Verdict::Proved,
         .budgets = {{"gates <= 10*n", "", Verdict::Refuted, witness}},
         .validation = Validation{8, 0},
         .origin = {"qft.pqm"}});
  }

  EntryReport& entry() { return report_.entries.front(); }
  std::string text() const { return renderEntries(report_, Palette(false)); }
  json document() const { return json::parse(renderJson(report_)); }

  void addFault() {
    report_.findings.push_back({.diagnostic = {.code = Code::Index,
                                               .span = {&file_, 2, 7},
                                               .message = "out of range",
                                               .help = "stop one sooner",
                                               .notes = {{{&file_, 10, 15}, "inside this call"}}},
                                .witness = Witness{.parameters = {{"n", mpz_class(1)}}, .replayed = true},
                                .entry = 0});
  }

  SourceFile file_{"qft.pqm", "H(qs[n]);\nf(qs);\n"};
  core::Term call_{core::term::Unit{}, {}};
  core::Definition definition_{.name = "qft", .type = "Qubit[n] -o List Qubit"};
  Report report_;
};

TEST_F(SampleReport, JsonHasTheDocumentedEntry) {
  EXPECT_EQ(document()["status"], "failed");
  EXPECT_EQ(document()["entries"][0], json::parse(R"({
    "file": "qft.pqm", "name": "qft", "type": "Qubit[n] -o List Qubit",
    "parameters": ["n"], "requires": ["n >= 1"],
    "metrics": {"qubits": {"kind": "exact", "bound": "n", "certified": true},
                "depth": {"kind": "upper", "bound": "n*n", "certified": false, "reason": "gates may overlap"},
                "steps": {"kind": "none", "bound": null, "certified": false, "reason": "it may not end"}},
    "gate_counts": {"H": {"kind": "exact", "bound": "n", "certified": true}},
    "notes": ["not certified: depth; the checker could neither confirm nor refute a solver's answer"],
    "safety": "proved",
    "budgets": [{"budget": "gates <= 10*n", "verdict": "refuted",
                 "witness": {"parameters": {"n": 20}, "outcomes": "", "value": 210, "limit": 200,
                             "replayed": true}}],
    "validation": {"runs": 8, "violations": 0}})"));
}

TEST_F(SampleReport, JsonHasTheDocumentedDiagnostic) {
  addFault();
  EXPECT_EQ(document()["diagnostics"][0], json::parse(R"({
    "severity": "error", "code": "index", "message": "out of range",
    "file": "qft.pqm", "line": 1, "column": 3, "entry": "qft", "help": "stop one sooner",
    "notes": [{"message": "inside this call", "file": "qft.pqm", "line": 2, "column": 1}],
    "witness": {"parameters": {"n": 1}, "outcomes": "", "replayed": true}})"));
}

TEST_F(SampleReport, JsonNumbersBecomeStringsWhereADoubleWouldRound) {
  entry().metrics[0].value = (mpz_class(1) << 53) - 1;
  entry().metrics[1].value = mpz_class(1) << 53;
  EXPECT_EQ(document()["entries"][0]["metrics"]["qubits"]["value"], 9007199254740991);
  EXPECT_EQ(document()["entries"][0]["metrics"]["depth"]["value"], "9007199254740992");
}

TEST_F(SampleReport, APathMayHoldAnyBytes) {
  entry().file = "caf\xE9\x1B.pqm";
  EXPECT_EQ(document()["entries"][0]["file"], "caf\uFFFD\x1B.pqm");
  EXPECT_THAT(text(), HasSubstr("caf\uFFFD\uFFFD.pqm"));
}

TEST_F(SampleReport, TextIsAligned) {
  EXPECT_EQ(text(), R"(qft : Qubit[n] -o List Qubit  (qft.pqm)
  requires n >= 1

  metric  kind   bound
  qubits  exact  n
  depth   upper  n*n    [1]
  steps   none          [2]

  gate    kind   bound
  H       exact  n

  [1] gates may overlap
  [2] it may not end
  note: not certified: depth; the checker could neither confirm nor refute a solver's answer

  budget      refuted  gates <= 10*n
                       at n = 20 the cost is 210 and the budget 200
                       pqm-analyze run qft.pqm --entry qft --param n=20
  safety      proved   no run faults
  validation  passed   8 concrete runs within the bounds
)");
  EXPECT_EQ(renderSummary(report_, Palette(false)), "failed: 1 entry analysed, 1 budget refuted\n");
}

TEST_F(SampleReport, TextShowsAFaultInItsSource) {
  addFault();
  EXPECT_EQ(renderFindings(report_, Palette(false)), R"(qft.pqm:1:3: error[index]: out of range
    1 | H(qs[n]);
      |   ^~~~~
qft.pqm:2:1: note: inside this call
    2 | f(qs);
      | ^~~~~
  at: n = 1
  replay: pqm-analyze run qft.pqm --entry qft --param n=1
  help: stop one sooner
)");
}

TEST_F(SampleReport, TextSaysWhatATCountLeavesOut) {
  entry().metrics = {{.quantity = Metric::TCount, .value = 4},
                     {.quantity = Metric::ToffoliCount, .value = 0},
                     {.quantity = Metric::Rotations, .value = 0}};
  EXPECT_THAT(text(), Not(HasSubstr("not in it")));
  entry().metrics[1].value = 2;
  EXPECT_THAT(text(), HasSubstr("the Toffolis are not in it"));
}

TEST_F(SampleReport, TextWarnsThatReuseAndDepthMayConflict) {
  EXPECT_THAT(text(), Not(HasSubstr("achieve both")));
  entry().reusesQubits = true;
  EXPECT_THAT(text(), HasSubstr("hardware may not achieve both"));
}

TEST_F(SampleReport, AReplayCommandIsSafeToPaste) {
  entry().origin = {"my files/it's.pqm"};
  const Witness witness{.parameters = {{"n'", true}}, .outcomes = {false, true, false}, .data = {3, 0}};
  EXPECT_EQ(
      replayCommand(entry(), witness),
      R"(pqm-analyze run 'my files/it'\''s.pqm' --entry qft --param 'n'\''=true' --outcomes 01 --data 3)");
}

TEST(Status, OnlyGetsWorse) {
  Report report;
  for (const Status status : {Status::Undecided, Status::Failed, Status::Error, Status::Internal}) {
    report.escalate(status);
    report.escalate(Status::Undecided);
    EXPECT_EQ(report.status, status);
  }
}

TEST(Findings, AreGivenOnceForAPlaceAndWarningsOnceForALine) {
  const SourceFile file("a.pqm", "a b\nc");
  const auto at = [&](std::uint32_t offset, Severity severity) {
    return Finding{{.span = {&file, offset, offset + 1}, .message = "doubt", .severity = severity}};
  };
  Report report{.findings = {at(0, Severity::Warning), at(2, Severity::Warning), at(4, Severity::Warning),
                             at(0, Severity::Error), at(2, Severity::Error), at(2, Severity::Error)}};
  report.dropRepeatedFindings();
  std::vector<std::uint32_t> kept;
  for (const Finding& finding : report.findings) kept.push_back(finding.diagnostic.span.begin);
  EXPECT_THAT(kept, testing::ElementsAre(0, 4, 0, 2));
}

TEST(Markup, HoldsAnyTextAsText) {
  EXPECT_EQ(escapeMarkup("<a b=\"&\">é\n\xFF\uFFFF"), "&lt;a b=&quot;&amp;&quot;&gt;é\uFFFD\uFFFD&#xFFFD;");
}

/// The excerpt for the first `@@` of a text.
Excerpt excerptAtMark(const std::string& text) {
  const SourceFile file("test.pqm", text);
  const auto begin = static_cast<std::uint32_t>(text.find("@@"));
  return excerptOf({&file, begin, begin + 2});
}

TEST(Excerpts, PutTheMarkUnderTheSpanWhateverPrecedesIt) {
  EXPECT_EQ(excerptAtMark("\ta\t@@").line, "    a   @@");
  EXPECT_EQ(excerptAtMark("\ta\t@@").markStart, 8U);
  EXPECT_EQ(excerptAtMark("量子 @@").markStart, 5U);
  EXPECT_EQ(excerptAtMark("λe\u0301 @@").markStart, 3U);
  EXPECT_EQ(excerptAtMark("\x1B[2J@@").line, "\uFFFD[2J@@");
}

TEST(Excerpts, CutALongLineDownToThePartAroundTheSpan) {
  const Excerpt excerpt = excerptAtMark(std::string(5000, 'a') + "@@" + std::string(5000, 'b'));
  EXPECT_LT(excerpt.line.size(), 150U);
  EXPECT_EQ(excerpt.line.substr(excerpt.markStart, excerpt.markWidth), "@@");
  EXPECT_TRUE(excerpt.line.starts_with("...") && excerpt.line.ends_with("..."));
}

TEST(Excerpts, StartASpanOnOneLineAndSplitNoCharacter) {
  const SourceFile file("test.pqm", "a\n  量子");
  EXPECT_EQ(startOf({&file, 0, 10}, 10), "a 量子");
  EXPECT_EQ(startOf({&file, 0, 10}, 9), "a 量…");
}

TEST(Excerpts, MarkTheFirstLineOfASpanAndTheEndOfAFile) {
  const SourceFile file("test.pqm", "ab\ncd");
  EXPECT_EQ(excerptOf({&file, 1, 5}).markWidth, 1U);
  EXPECT_EQ(excerptOf({&file, 5, 5}).markStart, 2U);
}

}  // namespace
}  // namespace pqm
