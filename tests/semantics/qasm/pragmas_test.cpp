// The pragma that is a gate, and those that are warned of.

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

std::string onOne(const std::string& targets) {
  return "\n#pragma braket unitary([[0, -1im], [0.0 + 1 im, 0 - -0e-3im]]) " + targets + "\n";
}
std::string onTwo(const std::string& targets) {
  return "\n#pragma braket unitary([[1,0,0,0], [0,1,0,0], [0,0,0,1], [0,0,1,0]]) " + targets + "\n";
}

TEST(UnitaryPragma, IsOneRotationOnAllItsTargets) {
  for (const char* targets : {"a, b", "q", "r[1:2]", "r[{0, 2}]", "r[-1], a", "$0, $7", "q; // both"})
    EXPECT_EQ(gatesOf(three("qubit a; qubit b; qubit[2] q; qubit[3] r;" + onTwo(targets))),
              (Counts{{"U", 1}}))
        << targets;
  const MainRun run = runQasm(three("qubit[2] q; h q[0];" + onTwo("all") + "h q[1];"));
  EXPECT_EQ(run["depth"], 3);
  EXPECT_EQ(run["rotations"], 1);
}

TEST(UnitaryPragma, HasSeveralSpellings) {
  for (const std::string& source : {three("qubit q;\npragma braket unitary([[0, 1], [1, 0]]) q"),
                                    three("qubit q;\n#pragma braket unitary [[0, 1], [1, 0]] q"),
                                    two("qreg in[1];" + onOne("in[0]")), "qreg q[1];" + onOne("q")})
    EXPECT_EQ(gatesOf(source), (Counts{{"U", 1}})) << source;
}

TEST(UnitaryPragma, StandsWhereverAGateMay) {
  const std::map<std::string, Counts> cases{
      {"for int i in [0:2] {" + onOne("q[i]") + "}", {{"U", 3}}},
      {"for int i in [0:1]" + onTwo("q[i:i+1]") + "x q[0];", {{"U", 2}, {"X", 1}}},
      {"if (false)" + onOne("q[0]") + "else x q[0];", {{"X", 1}}},
      {"bit c = measure q[0]; if (c) {" + onOne("q[1]") + "}", {{"MeasInto", 1}, {"U", 1}}},
      {"def f(qubit[2] r) {" + onTwo("r") + "} f(q[0:1]); f(q[1:2]);", {{"U", 2}}},
      {"gate g a {" + onOne("a") + "} inv @ g q; ctrl @ g q[0], q[1];", {{"U", 3}, {"CU", 1}}},
      {"gate g a { gphase(1);" + onOne("a") + "} ctrl @ g q[0], q[1];", {{"Phase", 1}, {"CU", 1}}},
      {"gate unitary a { h a; } unitary q[0];" + onOne("q[0]"), {{"H", 1}, {"U", 1}}}};
  for (const auto& [body, counts] : cases) EXPECT_EQ(gatesOf(three("qubit[3] q; " + body)), counts) << body;
}

TEST(UnitaryPragma, IsAnErrorIfMalformed) {
  const auto expect = [](Code code, const std::string& rest, std::string_view words) {
    const std::string source = three("qubit[2] q; bit c;\n#pragma braket unitary" + rest + "\nh q;");
    expectRejected(code, {{source, words, 2}}, Language::Qasm);
  };
  expect(Code::Syntax, "", "the pragma's line ends");
  expect(Code::Syntax, "([[0, 1], [1, 0]])", "the pragma's line ends");
  expect(Code::Syntax, "([[0, 1], [1, x]]) q[0]", "expected a number");
  expect(Code::Syntax, "([[0, 1], [1, 0]]) q[0] q[1]", "end of the pragma's line");
  expect(Code::Type, "([[0, 1], [1]]) q[0]", "not square");
  expect(Code::Type, "([[1]]) q[0]", "fits no qubits");
  expect(Code::Type, "([[1,0,0], [0,1,0], [0,0,1]]) q", "fits no qubits");
  expect(Code::Type, "([[0, 1], [1, 0]]) q", "on 1 qubit, and is given 2");
  expect(Code::Type, "([[0, 1], [1, 0]]) c", "expected qubits");
  expect(Code::Name, "([[0, 1], [1, 0]]) r[0]", "not declared");
}

TEST(OtherPragmas, AreWarnedOfOnceIfTheyStandForOperations) {
  const std::map<std::string, std::size_t> warnings{{"braket noise bit_flip(0.1) q", 1},
                                                    {"braket result expectation x(q)", 1},
                                                    {"braket unitry([[0, 1], [1, 0]]) q", 1},
                                                    {"qiskit.simulator noise model \"a\"", 1},
                                                    {"qdk.box.open f", 1},
                                                    {"braket result state_vector", 0},
                                                    {"braket verbatim", 0},
                                                    {"other unitary ? \"", 0},
                                                    {"", 0}};
  for (const auto& [pragma, count] : warnings) {
    const std::string line = "\n#pragma " + pragma + "\n";
    const std::string source = three("qubit q;" + line + "for int i in [1:2]" + line + "h q;");
    EXPECT_EQ(loadText(source, Language::Qasm).diagnostics().size(), count) << pragma;
    EXPECT_EQ(gatesOf(source), (Counts{{"H", 2}})) << pragma;
  }
  EXPECT_THAT(firstComplaint(loadText(three("qubit q; def f() {" + onOne("$0") + "} f();"), Language::Qasm)),
              testing::HasSubstr("a physical qubit inside a gate or a subroutine"));
}

}  // namespace
}  // namespace pqm::test
