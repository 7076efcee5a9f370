// OpenQASM files as they are found, what they include, and which of them are refused.

#include "tests/semantics/qasm/run_qasm.hpp"
#include "tests/support/temporary_folder.hpp"

namespace pqm::test {
namespace {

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

class QasmIncludes : public TemporaryFolder {
 protected:
  Program load(const char* name, std::string_view text) const {
    write(name, text);
    return Program::fromFile(folder_ / name, languageOf(name).value());
  }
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

TEST_F(QasmIncludes, IntoOurLanguageTakeTheCallersBitsEvenIfTheyAssignToThem) {
  const char* caller = R"(import fix from "fix.qasm" def main(a: Qubit, q: Qubit) = fix(Meas(a), q))";
  for (const char* body :
       {"bit c; qubit q; if (c) t q; c = 0;", "bit c; qubit q; if (c) t q; let d = c; d = 1;",
        "bit c = 1; qubit q; if (c) { t q; } else { h q; }"}) {
    write("fix.qasm", three(body));
    EXPECT_EQ(MainRun(load("main.pqm", caller), {}).gates(), (Counts{{"Meas", 1}, {"T", 1}})) << body;
  }
  for (const char* rest : {"if (c) { t q; } else { h q; } c = 0;", "c ^= 1;"}) {
    write("fix.qasm", three("bit c; qubit q;" + std::string(rest)));
    expectError(load("main.pqm", caller), Code::Unsupported, "inputs of the circuit");
  }
}

TEST_F(QasmIncludes, IntoOurLanguageTakeNoControlIfTheyHaveAGlobalPhase) {
  const std::string import = "import u from \"u.qasm\" ";
  write("wrap.pqm", import + "def wrapped(q: Qubit) = u(q)");
  write("late.pqm", "import \"wrap.pqm\" def late(c: Qubit, q: Qubit) = with_control(lift wrapped)(c, q)");
  for (const char* phase :
       {"gphase(1);", "gate g a { gphase(1); } inv @ g q;", "def f() { gphase(1); } f();"}) {
    SCOPED_TRACE(phase);
    write("u.qasm", three("qubit q; t q;" + std::string(phase)));
    const MainRun run(load("main.pqm", import + R"(def other(c: Qubit, q: Qubit) = controlled(H)(c, q)
                                                   def main(q: Qubit) = inverse(u)(u(q)))"),
                      {});
    EXPECT_EQ(run.gates(), (Counts{{"T", 1}, {"Tdg", 1}}));
    expectError(load("main.pqm", import + "def main(c: Qubit, q: Qubit) = controlled(u)(c, q)"),
                Code::Unsupported, "global phase");
    expectError(load("main.pqm", R"(import "wrap.pqm" import "late.pqm")"), Code::Unsupported, "`late` may");
  }
  // The library has a parameter that is also named `u`.
  const std::string library = import + "import \"std/phase_estimation\" ";
  EXPECT_FALSE(load("main.pqm", library + "def main(q: Qubit) = u(q)").hasErrors());
  expectError(load("main.pqm", library + "def main(e: Qubit[k], q: Qubit) = estimate_phase(u)(e, q)"),
              Code::Unsupported, "`main` may");
  write("u.qasm", three("gate unused a { gphase(1); } qubit q; ctrl @ gphase(1) q;"));
  EXPECT_EQ(
      MainRun(load("main.pqm", import + "def main(c: Qubit, q: Qubit) = controlled(u)(c, q)"), {}).gates(),
      (Counts{{"CPhase", 1}}));
}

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
                 {"qubit q;\n@ x q;", "expected a modifier", 2},
                 {"\nbool b = 1 in 2;", "expected `{`", 2}});
  expectRefused(Code::Type, three,
                {{"const int k = 1;\nk = 2;", "is a constant", 2},
                 {"gate g a {\nh a[0]; }", "single qubit", 2},
                 {"input int n; qubit[2] q;\nctrl(n) @ x q[0], q[1];", "a register of controls", 2},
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
                {{"defcalgrammar \"openpulse\";", "`defcalgrammar` is a pulse-level construct"},
                 {"defcal x $0 { play(d0, ...); }", "`defcal`"},
                 {"cal { }", "`cal`"},
                 {"qubit q; pow(0.5) @ h q;", "not an integer"},
                 {"input int k; qubit q; pow(1/2**k) @ z q;", "1 over an integer that is not constant"},
                 {"input float f; qubit q; if (f > 0) h q;", "`float` that is not constant"},
                 {"complex z = 1im; qubit q; if (imag(z) > 0) h q;", "`float` that is not constant"},
                 {"input int n; qubit[n] q; let r = q[1:]; qubit[sizeof(r)] s;", "a slice or an alias"},
                 {"input int n; qubit[n] q; qubit[sizeof(q[1:])] s;", "a slice or an alias"},
                 {"def f() { gphase(1); } gate g a { f(); }", "subroutine with a `gphase`"},
                 {"def f() { end; }", "`end` inside"}});
  expectRejected(Code::Unsupported, {{"OPENQASM 4;", "OpenQASM 4"}}, Language::Qasm);
}

TEST(QasmErrors, RefuseAnArrayThatMayOverlapAMutableOne) {
  for (const char* arguments : {"m, m", "m[0:1], m", "m[0:2], m[2:3]", "m[{3}], m[-1:]", "m[0:1], m[n:3]"}) {
    expectRefused(Code::Unsupported, three,
                  {{"def f(mutable array[int, #dim = 1] a, readonly array[int, #dim = 1] b) { }"
                    "input int n; array[int, 4] m;\nf(" +
                        std::string(arguments) + ");",
                    "may overlap", 2}});
  }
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
