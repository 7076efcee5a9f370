// The gates and depth of OpenQASM files as they are found, and which of them are refused.

#include <filesystem>
#include <fstream>

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::IsEmpty;

void expectRefused(Code code, std::string (*version)(std::string_view), const std::vector<Rejected>& cases) {
  for (const Rejected& each : cases)
    expectRejected(code, {{version(each.source), each.words, each.line}}, Language::Qasm);
}

/// The fault is on the second line.
void expectFault(Code code, const std::string& source) {
  SCOPED_TRACE(source);
  const MainRun run = runQasm(source);
  ASSERT_EQ(run->ending, RunResult::Ending::Faulted);
  EXPECT_EQ(nameOf(run->problem->code), nameOf(code));
  EXPECT_EQ(run->problem->span.start().line, 2);
}

// Gates, measurements and depth.

TEST(QasmGates, CountAsOneEachUnderOurNames) {
  // clang-format off
  const std::map<std::string, std::string> names{
      {"id a", "I"}, {"u0(1) a", "I"}, {"x a", "X"}, {"y a", "Y"}, {"z a", "Z"}, {"h a", "H"}, {"s a", "S"},
      {"sdg a", "Sdg"}, {"t a", "T"}, {"tdg a", "Tdg"}, {"sx a", "SX"}, {"sxdg a", "SXdg"}, {"rx(1) a", "Rx"},
      {"ry(1) a", "Ry"}, {"rz(1) a", "Rz"}, {"p(1) a", "Phase"}, {"phase(1) a", "Phase"}, {"u1(1) a", "Phase"},
      {"u2(1, 2) a", "U"}, {"u3(1, 2, 3) a", "U"}, {"u(1, 2, 3) a", "U"}, {"U(1, 2, 3) a", "U"},
      {"cx a, b", "CNOT"}, {"CX a, b", "CNOT"}, {"cy a, b", "CY"}, {"cz a, b", "CZ"}, {"ch a, b", "CH"},
      {"csx a, b", "CSX"}, {"swap a, b", "Swap"}, {"crx(1) a, b", "CRx"}, {"cry(1) a, b", "CRy"},
      {"crz(1) a, b", "CRz"}, {"cp(1) a, b", "CPhase"}, {"cphase(1) a, b", "CPhase"}, {"cu1(1) a, b", "CPhase"},
      {"cu3(1, 2, 3) a, b", "CU"}, {"cu(1, 2, 3, 4) a, b", "CU"}, {"rxx(1) a, b", "Rxx"}, {"rzz(1) a, b", "Rzz"},
      {"ccx a, b, r[0]", "Toffoli"}, {"cswap a, b, r[0]", "CSwap"}, {"rccx a, b, r[0]", "RCCX"},
      {"c3x a, b, r[0], r[1]", "MCX"}, {"c4x a, b, r[0], r[1], r[2]", "MCX"}, {"rc3x a, b, r[0], r[1]", "RC3X"},
      {"c3sqrtx a, b, r[0], r[1]", "CCCSX"}, {"reset a", "Reset"}, {"measure a -> c", "MeasInto"}};
  // clang-format on
  for (const auto& [statement, name] : names) {
    const std::string body = "qreg a[1]; qreg b[1]; qreg r[3]; creg c[1]; " + statement + ";";
    for (const std::string& source : {two(body), three(body)})
      EXPECT_EQ(gatesOf(source), (Counts{{name, 1}})) << source;
  }
  EXPECT_EQ(runQasm(two("qreg q[2]; rxx(1) q[0], q[1]; rzz(1) q[0], q[1]; h q;"))["rotations"], 2);
}

TEST(QasmGates, OfTheFileAreExpandedEvenUnderAStandardName) {
  EXPECT_EQ(gatesOf(two(R"(gate swap a, b { cx a, b; cx b, a; cx a, b; }
                           gate turn(angle) a, b { rz(angle/2) a; swap a, b; } gate nothing() a { }
                           qreg q[2]; turn(pi) q[0], q[1]; nothing q;)")),
            (Counts{{"CNOT", 3}, {"Rz", 1}}));
}

TEST(QasmGates, ThatAreOpaqueCountUnderTheirOwnName) {
  EXPECT_EQ(gatesOf(two("opaque ecr(t) a, b; opaque sx a; qreg q[2]; ecr(1) q[0], q[1]; sx q;")),
            (Counts{{"ecr", 1}, {"SX", 2}}));
}

TEST(QasmGates, BroadcastOverRegistersShortAndLong) {
  for (const int size : {3, 100}) {
    const std::string length = "[" + std::to_string(size) + "]; ";
    const MainRun run = runQasm(two("qreg a" + length + "qreg b" + length + "creg c" + length +
                                    "cx a, b; cz a[0], b; measure a -> c;"));
    EXPECT_EQ(run.gates(), (Counts{{"CNOT", size}, {"CZ", size}, {"MeasInto", size}}));
    EXPECT_EQ(run["depth"], size + 2);
  }
}

TEST(QasmWires, AreAliveThroughoutEvenIfUnused) {
  const MainRun run = runQasm(two("qreg a[2]; h a[0]; qreg late[3]; creg c[4];"));
  EXPECT_EQ(run["qubits"], 5);
  EXPECT_EQ(run["bits"], 4);
  EXPECT_EQ(runQasm(three("cx $0, $7; h $7;"))["qubits"], 2);
}

TEST(QasmDepth, IsLevelledByABarrierWhichIsNoGate) {
  const MainRun run = runQasm(two("qreg q[3]; t q[0]; h q[0]; barrier q[0], q[1]; t q[1]; t q[2];"));
  EXPECT_EQ(run["gates"], 4);
  EXPECT_EQ(run["depth"], 3);
  EXPECT_EQ(run["t_depth"], 2);
  EXPECT_EQ(depthOf(three("qubit a; qubit b; h a; barrier; h b;")), 2);
  EXPECT_EQ(depthOf(three("h $0; barrier; h $1;")), 2);
}

TEST(QasmDepth, RunsThroughTheBitsOfACondition) {
  EXPECT_EQ(
      depthOf(two("qreg q[3]; creg c[2]; measure q[0] -> c[1]; if (c == 0) x q[1]; if (c == 1) x q[2];")), 3);
  const std::string measured = "qubit[2] q; bit[2] c; c[0] = measure q[0]; ";
  EXPECT_EQ(depthOf(three(measured + "if (c[1]) x q[1];")), 1);
  for (const char* rest :
       {"if (c[0]) x q[1];", "if (c[0]) { x q[1]; } else { h q[1]; }", "if (c < 2) x q[1];",
        "def f(qubit a) { x a; } if (!c[0]) f(q[1]);", "int k = c[0]; if (k == 0) x q[1];",
        "c[1] = c[0]; if (c[1]) x q[1];", "switch (int(c)) { case 0 { x q[1]; } }"}) {
    EXPECT_EQ(depthOf(three(measured + rest)), 2) << rest;
  }
}

// Files as they are found.

TEST(QasmFiles, NeedNoVersionLine) {
  // `end` and `angle` are plain names in version 2.
  EXPECT_EQ(gatesOf("include \"qelib1.inc\"; qreg end[1]; gate g(angle) a { rz(angle^2) a; } g(1) end;"),
            (Counts{{"Rz", 1}}));
  EXPECT_EQ(gatesOf("qubit q; for int i in [0:2] U(0, 0, i) q;"), (Counts{{"U", 3}}));
}

TEST(QasmFiles, MayHaveAnyLineEndsAndComments) {
  const std::string text =
      "\xEF\xBB\xBF// Schrödinger 量子\r\nOPENQASM 2.0;\r\nqreg q[1]; /* a\r\nb */\r\nU(0,0,0) ";
  EXPECT_EQ(gatesOf(text + "q; // no line end"), (Counts{{"U", 1}}));
  expectRejected(Code::Name, {{text + "r;", "`r` is not declared", 5}}, Language::Qasm);
  EXPECT_EQ(gatesOf(two("// Latin-1: \xE9\nqreg q[1]; h q;")), (Counts{{"H", 1}}));
}

TEST(QasmFiles, MayHaveStraySemicolonsAndDirectives) {
  EXPECT_EQ(gatesOf(two("gate g a { h a;; }; qreg q[1];; g q;")), (Counts{{"H", 1}}));
  EXPECT_EQ(gatesOf(three("\npragma any \"text\n#pragma more\nqubit θ;\n@bind [3:2]\nh θ; nop θ;")),
            (Counts{{"H", 1}}));
}

TEST(QasmFiles, MayTestLiteralsPast64Bits) {
  const std::string test = "qreg q[1]; if (c == 590295810358705651713) x q[0];";
  EXPECT_THAT(loadText(two("creg c[70]; " + test), Language::Qasm).diagnostics(), IsEmpty());
  EXPECT_THAT(firstComplaint(loadText(two("creg c[69]; " + test), Language::Qasm)),
              HasSubstr("too few bits"));
  EXPECT_EQ(gatesOf(two("creg c[69]; " + test)), (Counts{{"X", 1}}));
}

TEST(QasmFiles, GetAWarningForAMissingInclude) {
  const Program program = loadText("OPENQASM 2.0; qreg q[1]; h q; x q;", Language::Qasm);
  EXPECT_FALSE(program.hasErrors());
  EXPECT_EQ(program.diagnostics().size(), 1);
  EXPECT_THAT(firstComplaint(program), HasSubstr("include \"qelib1.inc\""));
}

class QasmIncludes : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = testing::TempDir() + "pqm-includes-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder_ = pattern;
    fs::create_directory(folder_ / "lib");
  }
  void TearDown() override { fs::remove_all(folder_); }

  void write(const char* name, std::string_view text) const { std::ofstream(folder_ / name) << text; }
  Program load(const char* name, std::string_view text) const {
    write(name, text);
    return Program::fromFile(folder_ / name, languageOf(name).value());
  }

 private:
  fs::path folder_;
};

TEST_F(QasmIncludes, AreRelativeToTheFileThatNamesThem) {
  write("lib/outer.inc", "include \"inner.inc\"; gate outer a { inner a; inner a; }");
  write("lib/inner.inc", "gate inner a { t a; }");
  const MainRun run(load("main.qasm", two("include \"lib/outer.inc\"; qreg q[1]; outer q;")), {});
  EXPECT_EQ(run.gates(), (Counts{{"T", 2}}));
}

TEST_F(QasmIncludes, HaveTheirErrorsReportedInThem) {
  write("bad.inc", "\n\ngate g a { h b; }");
  const Program program = load("main.qasm", two("include \"bad.inc\";"));
  expectError(program, Code::Name, "`b` is not declared");
  EXPECT_THAT(program.diagnostics().front().span.file->name(), testing::EndsWith("bad.inc"));
  EXPECT_EQ(program.diagnostics().front().span.start().line, 3);
  expectError(load("main.qasm", "include \"absent.inc\";"), Code::Io, "absent.inc");
  expectError(load("main.qasm", "include \"main.qasm\";"), Code::Name, "includes itself");
}

TEST_F(QasmIncludes, IntoOurLanguageAreCircuitsOnTheDeclaredWires) {
  write("fix.qasm", two("qreg q[2]; creg c[1]; measure q[0] -> c[0]; if (c == 1) x q[1];"));
  write("row.qasm", three("input int n; input float angle_; qubit[n] q; rz(angle_) q; t q;"));
  const MainRun run(load("main.pqm", R"(import fix from "fix.qasm" import row from "row.qasm"
      def main(qs: Qubit[n], c: Bit[1]) = { fix(qs[0..2], c); inverse(row(n, 0.5))(qs); (qs, c) })"),
                    at({3}));
  EXPECT_EQ(run.gates(), (Counts{{"MeasInto", 1}, {"X", 1}, {"Rz", 3}, {"Tdg", 3}}));
  write("loop.qasm", three("qubit q; bit c = measure q; while (c) c = measure q;"));
  expectError(load("main.pqm", "import loop from \"loop.qasm\""), Code::Unsupported, "not one circuit");
}

// Invalid and unsupported files.

TEST(QasmErrors, AreOnTheRightLine) {
  expectRefused(Code::Syntax, two,
                {{"qreg q[1];\nh q\nx q;", "expected `;`", 2},
                 {"\ngate g a {\nh a;", "never closed", 2},
                 {"\n/* open", "never closed", 2},
                 {"\n# remark", "a comment starts with", 2},
                 {"\nqubit[2] q;", "this is OpenQASM 3", 2},
                 {"\nOPENQASM 2.0;", "comes first", 2}});
  expectRefused(Code::Name, two,
                {{"qreg reg[1]; creg c[1];\nmeasure q[0] -> c[0];", "`q` is not declared", 2},
                 {"qreg q[1];\nif (c == 1) x q;", "`c` is not declared", 2},
                 {"qreg q[1];\ncreg q[1];", "declared twice", 2},
                 {"qreg q[1];\nsdgg q;", "`sdg`", 2},
                 {"gate g a {\ng a; }", "cannot call itself", 2},
                 {"qreg q[1]; gate g a {\nh q; }", "not visible", 2}});
  expectRefused(Code::Type, two,
                {{"qreg q[2];\ncx q[0];", "takes 2 qubits", 2},
                 {"qreg q[1];\nrz q;", "takes 1 angle", 2},
                 {"creg c[1];\nh c;", "expected qubits", 2},
                 {"qreg q[2];\nmeasure q[0] -> q[1];", "expected bits", 2},
                 {"gate g a {\nreset a; }", "cannot contain", 2}});
  expectRefused(Code::Linearity, two, {{"gate g a {\ncx a, a; }", "twice", 2}});
}

TEST(QasmErrors, OfVersion3AreOnTheRightLine) {
  expectRefused(Code::Syntax, three,
                {{"\nbreak;", "outside any loop", 2},
                 {"\nreturn;", "outside any subroutine", 2},
                 {"{\nqubit q; }", "global scope", 2},
                 {"\nbit output;", "reserved word", 2},
                 {"\nbool b = 1 in 2;", "expected `{`", 2}});
  expectRefused(Code::Type, three,
                {{"const int k = 1;\nk = 2;", "is a constant", 2},
                 {"gate g a {\nh a[0]; }", "single qubit", 2},
                 {"input int n; qubit[2] q;\nctrl(n) @ x q[0], q[1];", "positive constant", 2},
                 {"int k = 1; k += 1;\nqubit[k] q;", "has been assigned to", 2},
                 {"def f(qubit a) { } qubit[2] q;\nf(q);", "found a register", 2},
                 {"qubit q;\nrz(pi^2) q;", "`**`", 2},
                 {"switch (1) { case 1 { }\ncase 1 { } }", "earlier `case`", 2}});
  expectRefused(Code::Name, three, {{"{ int k; }\nk = 1;", "not declared", 2}});
}

TEST(QasmErrors, OfOperandsAreFaultsOfTheStatement) {
  expectFault(Code::Clone, two("qreg q[2];\ncx q[1], q[1];"));
  expectFault(Code::Clone, two("qreg q[2];\ncx q, q[1];"));
  expectFault(Code::Index, two("qreg q[2];\nh q[2];"));
  expectFault(Code::Size, two("qreg q[2]; qreg r[3];\ncx q, r;"));
  expectFault(Code::Size, two("qreg q[2]; creg c[3];\nmeasure q -> c;"));
  expectFault(Code::Index, three("qubit[2] q;\nh q[-3];"));
  expectFault(Code::Clone, three("qubit[3] q; let r = q[1:2];\ncx q[2], r[1];"));
  expectFault(Code::Clone, three("qubit[3] q; def f(qubit[2] r) { }\nf(q[{1, 1}]);"));
  expectFault(Code::Arithmetic, three("qubit q; int[4] k = 7;\nk += 1;"));
  expectFault(Code::Arithmetic, three("qubit q;\nfor int i in [0:0:1] { }"));
}

TEST(QasmErrors, NameAnUnsupportedConstruct) {
  expectRefused(Code::Unsupported, three,
                {{"qubit q;\ndelay[10ns] q;", "`delay` is a timing construct", 2},
                 {"duration d;", "`duration`"},
                 {"stretch s;", "`stretch`"},
                 {"box { }", "`box`"},
                 {"float f = durationof({ });", "`durationof`"},
                 {"qubit q; x[100 dt] q;", "`100 dt`"},
                 {"defcalgrammar \"openpulse\";", "`defcalgrammar` is a pulse-level construct"},
                 {"defcal x $0 { play(d0, ...); }", "`defcal`"},
                 {"cal { }", "`cal`"},
                 {"qubit q; pow(0.5) @ h q;", "not an integer"},
                 {"input int k; qubit q; pow(1/2**k) @ z q;", "1 over an integer that is not constant"},
                 {"input float f; qubit q; if (f > 0) h q;", "`float` that is not constant"},
                 {"complex z = 1im; qubit q; if (imag(z) > 0) h q;", "`float` that is not constant"},
                 {"def f() { end; }", "`end` inside"}});
  expectRefused(Code::Unsupported, two,
                {{"qreg q[1];\ndelay(10) q[0];", "`delay` is a timing construct", 2}});
  expectRejected(Code::Unsupported, {{"OPENQASM 4;", "OpenQASM 4"}}, Language::Qasm);
}

TEST(QasmErrors, StopNestingBeforeTheStackEnds) {
  std::string sum = "int k = 1";
  for (int i = 0; i < 5000; ++i) sum += " + 1";
  expectRefused(
      Code::Limit, three,
      {{"int k = " + std::string(5000, '('), "nest"}, {std::string(5000, '{'), "nest"}, {sum + ";", "nest"}});
}

}  // namespace
}  // namespace pqm::test
