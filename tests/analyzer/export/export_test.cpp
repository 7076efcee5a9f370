// What the exports say. That they compute the right thing is for `tests/clients`.

#include "analyzer/export/export.hpp"

#include <fstream>

#include "analyzer/report/terminal.hpp"
#include "tests/analyzer/cli/invoke.hpp"

namespace pqm::cli_test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

Answer exportTo(const char* format, const std::string& source, Words arguments = {},
                const char* language = "pqm") {
  arguments.insert(arguments.end(), {"export", "-", "--from", language, "--to", format});
  return invoke(arguments, source);
}

/// All that follows the comments at the top.
std::string bodyOf(const Answer& answer) {
  EXPECT_EQ(answer.exitCode, 0) << answer.err;
  return answer.out.substr(answer.out.find('\n', answer.out.find("// outputs:")) + 1);
}

void expectRefusal(const Answer& answer, const char* mention, int exitCode = 2) {
  EXPECT_EQ(answer.exitCode, exitCode);
  EXPECT_EQ(answer.out, "");
  EXPECT_THAT(answer.err, HasSubstr(mention));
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

TEST(ExportCommand, NeedsTheValueOfAReal) {
  const std::string source = "def main(angle: Real) = Rx(angle)";
  expectRefusal(exportTo("qasm3", source), "--param angle=0.5");
  EXPECT_THAT(exportTo("qasm3", source, {"--param", "angle=0.25"}).out, HasSubstr("rx(0.25) q[0];"));
}

TEST(ExportCommand, FollowsTheOutcomesAndSaysSo) {
  const std::string source = "def main(a: Qubit, b: Qubit) = if dynlift(Meas(a)) then X(b) else Z(b)";
  const Answer answer = exportTo("qasm3", source, {"--outcomes", "1"});
  EXPECT_THAT(bodyOf(answer), EndsWith("c[0] = 1.\nx q[1];\n"));
  EXPECT_THAT(answer.err, HasSubstr("one set of outcomes"));
}

TEST(ExportCommand, WritesNothingOfARunThatDoesNotFinish) {
  expectRefusal(exportTo("qasm3", "def main(qs: Qubit[2]) = { H(qs[0]); H(qs[2]); qs }"), "error[index]", 1);
  expectRefusal(exportTo("qasm3", "def main(q: Qubit) = { for _ in 0..99 { H(q); } q }", {"--fuel", "50"}),
                "fuel", 3);
  expectRefusal(
      exportTo("qasm3", "def main = { let c = T; for _ in 0..200 { c = box[Qubit] lift \\q. c(c(q)); } c }"),
      "2^200 or more gates");
}

TEST(ExportCommand, ExplainsBadUsage) {
  expectRefusal(invoke({"export", kQft}), "needs `--to`");
  expectRefusal(invoke({"run", kQft, "--to", "svg"}), "only for `export`");
  expectRefusal(invoke({"export", kQft, "--to", "svg", "--trace"}), "only for `run`");
  expectRefusal(exportTo("text", "def one = H def other = T"), "`one` and `other`");
  expectError(invoke({"export", kQft, "--to", "svg", "--json"}), "usage", "-o FILE");
}

TEST(ExportCommand, StopsWhenItsOutputFails) {
  const Words arguments{"export", kQft, "--param", "n=3", "--to", "qasm3"};
  EXPECT_EQ(invokeWithBrokenOutput(arguments, EPIPE).exitCode, 0);
  expectRefusal(invokeWithBrokenOutput(arguments, ENOSPC), "cannot write to standard output");
}

TEST_F(OutputFile, GetsACircuitWithTheReportedQubits) {
  const fs::path file = folder_ / "ladder.qasm";
  const Answer answer = exportTo("qasm3", R"(def main(qs: Qubit[n]) = {
    for q in qs { let a = Init0(); CNOT(q, a); CNOT(q, a); Term0(a); } qs })",
                                 {"--param", "n=6", "-o", file, "--json"});
  EXPECT_EQ(answer.at("/entries/0/metrics/qubits/value"), 7);
  EXPECT_THAT((std::ostringstream() << std::ifstream(file).rdbuf()).str(), HasSubstr("\nqubit[7] q;\n"));
}

TEST_F(OutputFile, IsLeftAsItWasByAnExportThatFails) {
  const fs::path file = folder_ / "old.qasm";
  std::ofstream(file) << "old";
  EXPECT_EQ(exportTo("qasm2", "def main = MCX(9)", {"-o", file}).exitCode, 2);
  EXPECT_EQ(fs::file_size(file), 3);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder_), fs::directory_iterator()), 1);
  expectRefusal(invoke({"export", file, "--to", "qasm2", "-o", file}), "overwrite");
}

TEST(Drawing, InText) {
  EXPECT_EQ(exportTo("text", R"(def main(a: Qubit, b: Qubit) = {
    let c = Init0(); CNOT(a, c); Rz(pi/4)(b); (a, IfX(Meas(c), b)) })")
                .out,
            R"picture(main

q0  ───────●──────────────────
           │
q1  ───────┼──[Rz(π/4)]──[X]──
           │              ║
q2    |0⟩──⊕───[Meas]     ║
                  ║       ║
c0                ╚═══════●═══
)picture");
}

TEST(Drawing, FoldsToTheWidthOfAPageAndLosesNoGate) {
  const std::string source = "def main(q: Qubit) = { for _ in 0..100 { T(q); } q }";
  for (const auto& [format, gate] : {std::pair{"text", "[T]"}, std::pair{"svg", ">T</text>"}}) {
    const std::string picture = exportTo(format, source).out;
    std::size_t gates = 0;
    for (std::size_t at = 0; (at = picture.find(gate, at + 1)) != std::string::npos;) ++gates;
    EXPECT_EQ(gates, 100) << format;
    EXPECT_NE(picture.find("q0"), picture.rfind("q0")) << format;
  }
  std::istringstream text(exportTo("text", source).out);
  for (std::string line; std::getline(text, line);) EXPECT_LE(displayWidth(line), 100);
}

TEST(Drawing, MarksOnlyTheWiresThatGoOnPastAFold) {
  const std::string source = "def main(a: Qubit, b: Qubit) = { Discard(b); for _ in 0..50 { T(a); } a }";
  const std::string text = exportTo("text", source).out;
  EXPECT_THAT(text, HasSubstr("\nq0 »"));
  EXPECT_THAT(text, EndsWith("\nq1\n"));
  EXPECT_THAT(exportTo("svg", source).out, HasSubstr(">»</text>"));
}

TEST(Drawing, JoinsABarrierAcrossNeighbouringWires) {
  EXPECT_EQ(exportTo("text", "qreg q[2]; barrier q;", {}, "qasm").out,
            "main\n\nq0  ──░──\n      ░\nq1  ──░──\n");
}

TEST(Drawing, ShowsAGateItemByItsName) {
  const Answer answer = exportTo(
      "svg", "gate Örakel(n: Nat) : Circ(Qubit[n], Qubit[n]) costs { T = n } def main = inverse(Örakel(2))");
  EXPECT_THAT(answer.out, HasSubstr(">Örakel†:1</text>"));
}

TEST(Drawing, KeepsItsTitleAsText) {
  const CircuitSource source{.title = "<script>&\nqreg",
                             .replay = [](CircuitObserver& observer) { observer.result({}); }};
  std::ostringstream svg;
  exportCircuit(source, ExportFormat::Svg, svg);
  EXPECT_THAT(svg.str(), HasSubstr("<title>&lt;script&gt;&amp;"));
  EXPECT_THAT(svg.str(), Not(HasSubstr("<script>")));
  std::ostringstream qasm;
  exportCircuit(source, ExportFormat::Qasm2, qasm);
  EXPECT_THAT(qasm.str(), Not(HasSubstr("\nqreg")));
}

TEST(Drawing, RefusesTooMuchWithAdvice) {
  expectRefusal(invoke({"export", kQft, "--param", "n=100", "--to", "svg"}), "5100 gates on 100 wires");
  expectRefusal(exportTo("text", "def main(qs: Qubit[129]) = qs"), "smaller `--param` values");
  expectRefusal(exportTo("text", "def main = { for _ in 0..5000 { Term0(Init0()); } }"), "too large to draw");
}

}  // namespace
}  // namespace pqm::cli_test
