// What the OpenQASM exports say. That they compute the right thing is for `tests/clients`.

#include "tests/analyzer/export/export_to.hpp"

namespace pqm::cli_test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

/// All that follows the comments at the top.
std::string bodyOf(const Answer& answer) {
  EXPECT_EQ(answer.exitCode, 0) << answer.err;
  return answer.out.substr(answer.out.find('\n', answer.out.find("// outputs:")) + 1);
}

TEST(QasmExport, WritesAWholeProgram) {
  const std::string source = "def main(a: Qubit, b: Qubit) = { CR(3)(b, a); (Meas(b), a) }";
  EXPECT_EQ(exportTo("qasm2", source).out, R"(OPENQASM 2.0;
include "qelib1.inc";
// main
// inputs: q[0], q[1]
// outputs: c[0], q[0]
qreg q[2];
creg c[1];
cu1(pi/4) q[1], q[0];
measure q[1] -> c[0];
)");
  EXPECT_EQ(bodyOf(exportTo("qasm3", source)),
            "qubit[2] q;\nbit[1] c;\ncp(pi/4) q[1], q[0];\nc[0] = measure q[1];\n");
}

TEST(QasmExport, PreparesAReusedQubitOnlyIfItMust) {
  EXPECT_EQ(bodyOf(exportTo("qasm2", R"(def main = {
    Term0(Z(Init0())); Term1(Z(Init1())); Term1(Z(Init1())); Discard(H(Init0())); Init1() })")),
            "qreg q[1];\nz q[0];\nx q[0]; // Init1\nz q[0];\nz q[0];\nx q[0]; // Init0\nh q[0];\n"
            "reset q[0]; // Init1\nx q[0]; // Init1\n");
}

TEST(QasmExport, DeclaresNoEmptyRegister) { EXPECT_EQ(bodyOf(exportTo("qasm3", "def main = ()")), ""); }

TEST(QasmExport, WritesAnglesThatReadBackExactly) {
  EXPECT_EQ(bodyOf(exportTo("qasm3",
                            "def main(q: Qubit) = { U(2, 1e-7, -5*pi/6)(q); Rdg(40)(q); R(10^30)(q); q }")),
            "qubit[1] q;\nU(2.0, 1.0e-07, -5*pi/6) q[0];\np(-5.714523747137342e-12) q[0];\np(0.0) q[0];\n");
}

TEST(QasmExport, KeepsTheSignOfAControlledRotation) {
  EXPECT_THAT(exportTo("qasm3", "def main = controlled(Rz(-0.5))").out,
              EndsWith("\ninv @ crz(0.5) q[0], q[1];\n"));
  EXPECT_THAT(exportTo("qasm2", "def main = controlled(Rz(-0.5))").out,
              EndsWith("\ncrz(-0.5) q[0], q[1];\n"));
}

TEST(QasmExport, NamesAGateThatVersion2Lacks) {
  expectRefusal(exportTo("qasm2", "def main = MCX(5)"), "`MCX`, which is `X` with 5 controls");
  expectRefusal(exportTo("qasm2", "def main = controlled(controlled(H))"), "`CCH`");
  EXPECT_THAT(exportTo("qasm3", "def main = MCX(5)").out,
              HasSubstr("ctrl(5) @ x q[0], q[1], q[2], q[3], q[4], q[5];"));
  EXPECT_THAT(exportTo("qasm2", "def main = CCZ").out, HasSubstr("gate ccz "));
}

TEST(QasmExport, GivesTestedBitsRegistersOfTheirOwnInVersion2) {
  const std::string source = R"(def main(a: Bit, b: Bit, c: Bit, q: Qubit) = {
    conditional(IfX)(c, a, q); IfZ(b, q); (a, b, c, q) })";
  EXPECT_EQ(bodyOf(exportTo("qasm2", source)),
            "qreg q[1];\ncreg c0[2];\ncreg c1[1];\nif (c0 == 3) x q[0];\nif (c1 == 1) z q[0];\n");
  EXPECT_THAT(exportTo("qasm3", source).out, HasSubstr("if (c[0] && c[2]) x q[0];"));
  expectRefusal(
      exportTo("qasm2",
               "def main(a: Bit, b: Bit, q: Qubit) = { conditional(IfX)(a, b, q); IfZ(b, q); (a, b, q) }"),
      "whole registers");
}

TEST(QasmExport, SetsABitOnlyIfItIsRead) {
  const std::string overwritten = "def main(q: Qubit) = MeasInto(q, CInit1())";
  EXPECT_THAT(exportTo("qasm2", overwritten).out, EndsWith("creg c[1];\nmeasure q[0] -> c[0];\n"));
  const std::string read = "def main(q: Qubit) = IfX(CInit1(), q)";
  EXPECT_THAT(exportTo("qasm3", read).out, EndsWith("c[0] = 1;\nif (c[0]) x q[0];\n"));
  expectRefusal(exportTo("qasm2", read), "`CInit1`");
  expectRefusal(exportTo("qasm2", "def main(q: Qubit) = { CDiscard(Meas(q)); CInit0() }"), "`CInit0`");
}

TEST(QasmExport, KeepsWhatOnlyOpenQasmHas) {
  const std::string source = R"(OPENQASM 2.0; include "qelib1.inc"; qreg r[2]; creg m[3];
    id r[0]; rzz(0.5) r[0], r[1]; barrier r; if (m == 5) h r[1];)";
  EXPECT_EQ(
      bodyOf(exportTo("qasm2", source, {}, "qasm")),
      "qreg q[2];\ncreg c0[3];\nid q[0];\nrzz(0.5) q[0], q[1];\nbarrier q[0], q[1];\nif (c0 == 5) h q[1];\n");
  const std::string inThree = exportTo("qasm3", source, {}, "qasm").out;
  EXPECT_THAT(inThree, HasSubstr("gate rzz("));
  EXPECT_THAT(inThree, HasSubstr("if (c[0] && !c[1] && c[2]) h q[1];"));
}

TEST(QasmExport, RefusesWhatHasNoMeaningToWrite) {
  expectRefusal(exportTo("qasm3", "gate Oracle : Circ(Qubit, Qubit) costs { T = 4 } def main = Oracle"),
                "`Oracle`");
  expectRefusal(exportTo("qasm3", "def main(u: Circ(Qubit, Qubit)) = u"), "an unknown circuit");
  expectRefusal(exportTo("qasm2", "opaque ecr a, b; qreg q[2]; ecr q[0], q[1];", {}, "qasm"),
                "define it as a `gate`");
  expectRefusal(exportTo("qasm3", "def main = Rz(1/0)"), "not a finite number");
  expectRefusal(exportTo("qasm3", "def main(angles: Real[1]) = Rz(angles[0])"), "inside a list argument");
}

}  // namespace
}  // namespace pqm::cli_test
