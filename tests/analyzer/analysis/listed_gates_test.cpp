// Where no cost is inferred, a gate that can occur still never reads as 0.

#include "analyzer/analysis/gate_flow.hpp"
#include "analyzer/analysis/validation.hpp"
#include "constraints/algebra/workspace.hpp"
#include "semantics/load/program.hpp"
#include "tests/analyzer/cli/project.hpp"

namespace pqm::cli_test {
namespace {

/// A list of functions that grows in a loop stops the analysis.
std::string unfollowed(const std::string& definitions, const std::string& result,
                       const std::string& parameters = "(n: Nat)") {
  return definitions + "\ndef main" + parameters + R"((a: Qubit, b: Qubit, c: Qubit, d: Qubit, e: Qubit) = {
    let fs = [];
    for i in 0..n { let g = fs; fs = [lift \x. { for f in g { x = force f x; } H x }]; }
    for f in fs { e = force f e; }
  )" + result +
         " }";
}

std::string withFourControls() {
  return unfollowed("", "controlled(controlled(controlled(controlled(H))))(a, b, c, d, e)");
}

/// `T` under n controls.
std::string withAnyControls() {
  return unfollowed(R"(def deepen(k: Nat, u: Circ(t, t), x: t) : t =
                         if k == 0 then apply(u, x)
                         else { let (w, y) = deepen(k - 1, controlled(u), (Init0(), x)); Term0(w); y })",
                    "(a, b, c, d, deepen(n, T, e))");
}

void expectListed(const Answer& answer, const std::string& gate, bool isComplete) {
  ASSERT_EQ(answer.exitCode, 0) << answer.out;
  const json entry = answer.at("/entries/0");
  ASSERT_TRUE(entry["gate_counts"].contains(gate)) << answer.out;
  EXPECT_EQ(entry["gate_counts"][gate]["kind"], "none");
  EXPECT_EQ(entry.contains("gate_counts_incomplete"), !isComplete) << answer.out;
}

TEST(ListedGates, AreOnlyThoseThatCanExist) {
  const Answer answer = invokeOn(R"(def main(n: Nat)(c: Qubit, q: Qubit) = {
    let u = box[Qubit](lift \x. { for _ in 0..n { CDiscard(Meas(Init0())); } H x });
    apply(controlled(u), (c, q)) })");
  EXPECT_TRUE(answer.at("/entries/0/gate_counts").contains("CH")) << answer.out;
  EXPECT_FALSE(answer.at("/entries/0/gate_counts").contains("CMeas"));
}

TEST(ListedGates, HaveAllTheirControls) {
  expectListed(invokeOn(withFourControls()), "CCCCH", true);
  const std::string helpers = "def one(u: Circ(t, t)) = controlled(u)\ndef two(u: Circ(t, t)) = one(one(u))";
  expectListed(invokeOn(unfollowed(helpers, "apply(two(two(inverse(T))), (a, b, c, d, e))")), "CCCCTdg",
               true);
  expectListed(invokeOn(unfollowed(
                   helpers, "let us = [(1, two(S))]; let (_, u) = us[0]; apply(two(u), (a, b, c, d, e))")),
               "CCCCS", true);
  expectListed(invokeOn(unfollowed("def under(f: !(t -o t)) = lift with_control(f)",
                                   "force (under(under(under(under(lift \\x. S x))))) (a, b, c, d, e)")),
               "CCCCS", true);
}

TEST(ListedGates, AreCompleteIfALoopAddsNoControl) {
  expectListed(invokeOn(unfollowed("", "for i in 0..n { controlled(S)(a, b); } (a, b, c, d, e)")), "CS",
               true);
}

TEST(ListedGates, SayIfThereMayBeOthers) {
  expectListed(invokeOn(withAnyControls()), "CCCCT", false);
  EXPECT_THAT(invoke({"-", "--from", "pqm"}, withAnyControls()).out, testing::HasSubstr("may be incomplete"));
  const std::string deep = std::string(20, 'C') + "T";
  expectListed(invokeOn(withAnyControls(), {"--metrics", deep}), deep, false);
  const Answer budgeted = invokeOn(withAnyControls(), {"--budget", deep + " <= 1"});
  EXPECT_EQ(budgeted.at("/entries/0/gate_counts/" + deep + "/kind"), "none");
  EXPECT_EQ(invokeOn(withAnyControls(), {"--param", "n=20"}).at("/entries/0/gate_counts/" + deep + "/value"),
            1);
}

TEST(ListedGates, AreHeldAgainstRuns) {
  const Program program = Program::fromText("test", withFourControls(), Language::Pqm);
  const algebra::Workspace workspace;
  const Model model(*program.find("main"));
  const auto violations = [&](bool isComplete) {
    return pqm::validate(model, {}, {{GateName("H")}, isComplete}, Region{model.domain()}, Verdict::Unknown)
        .validation.violations;
  };
  EXPECT_GT(violations(true), 0U);
  EXPECT_EQ(violations(false), 0U);
}

TEST(ListedGates, FlowToAllThatTheExamplesRun) {
  std::size_t checked = 0;
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(PQM_SOURCE_DIR "/examples")) {
    if (file.path().extension() != ".pqm") continue;
    const Program program = Program::fromFile(file.path().string(), Language::Pqm);
    for (const core::Definition* definition : program.definitions()) {
      if (!definition->entry) continue;
      RunInputs inputs;
      for (const core::Parameter& parameter : definition->entry->parameters) {
        using enum core::DatumKind;
        inputs.parameters.push_back(parameter.kind == Nat    ? Argument(mpz_class(3))
                                    : parameter.kind == Bool ? Argument(true)
                                                             : Argument(0.0));
      }
      const GateList list = gatesThatFlowIn(*definition->entry->call);
      for (const auto& [gate, count] : runEntry(*definition->entry, inputs).costs.gates) {
        EXPECT_TRUE(list.names.contains(gate)) << file << ' ' << definition->name << ' ' << gate.spelling();
        ++checked;
      }
    }
  }
  EXPECT_GT(checked, 0U);
}

class UnlistedGate : public Project {
 protected:
  /// Compares a program with its own report, less one gate.
  static json verdictOn(const std::string& gate, const std::string& source, const Words& flags = {}) {
    json report = invokeOn(source, flags).document();
    EXPECT_EQ(report["entries"][0]["gate_counts"].erase(gate), 1U);
    return invokeOn(source, flags + Words{"--baseline", write("old.json", report.dump())})
        .at("/entries/0/baseline/gate_counts/" + gate + "/verdict");
  }
};

TEST_F(UnlistedGate, IsNotZeroInAnIncompleteBaseline) {
  EXPECT_EQ(verdictOn("CT", withAnyControls()), "unchanged");
}

TEST_F(UnlistedGate, IsNotZeroWhereAnOldBaselineLeftItOut) {
  EXPECT_EQ(verdictOn("CCCCH", withFourControls()), "unchanged");
  EXPECT_EQ(verdictOn("CCCCH", withFourControls(), {"--metrics", "CCCCH"}), "unknown");
  EXPECT_EQ(verdictOn("H", withFourControls()), "rose");
  const std::string closed =
      unfollowed("def n = 3", "controlled(controlled(controlled(controlled(H))))(a, b, c, d, e)", "");
  EXPECT_NE(verdictOn("CCCCH", closed), "rose");
}

TEST_F(UnlistedGate, IsNotZeroInAnIncompleteReport) {
  const std::string deep = std::string(20, 'C') + "T";
  json report = invokeOn(withAnyControls()).document();
  report["entries"][0]["gate_counts"][deep] = {{"kind", "exact"}, {"bound", "1"}};
  const Answer answer = invokeOn(withAnyControls(), {"--baseline", write("old.json", report.dump())});
  EXPECT_EQ(answer.at("/entries/0/baseline/gate_counts/" + deep + "/verdict"), "unknown");
}

}  // namespace
}  // namespace pqm::cli_test
