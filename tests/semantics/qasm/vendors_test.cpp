// What vendors' tools write: their gates, their dialects, and timing.

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

std::string braket(const std::string& body) { return "OPENQASM 3.0; qubit[3] q; " + body; }
std::string quantinuum(const std::string& body) {
  return "OPENQASM 2.0; include \"hqslib1.inc\"; qreg q[2]; " + body;
}

void expectQasmError(Code code, const std::string& source, std::string_view words) {
  expectRejected(code, {{source, words}}, Language::Qasm);
}

TEST(QasmTiming, ChangesNoCount) {
  const std::string source = three(R"(qubit[2] q; stretch s; const duration step = 2.5 us;
    duration rest = step - durationof({ t q[0]; t $7; });
    def wait(duration d, qubit r) { delay[d + step] r; }
    box[1ms] { h q[0]; delay[2 * s] q; box { x[20dt] q[1]; } }
    wait(rest, q[1]); delay[10ns]; inv @ rz(1)[rest] q[0];)");
  EXPECT_EQ(gatesOf(source), (Counts{{"H", 1}, {"X", 1}, {"Rz", 1}}));
  EXPECT_EQ(depthOf(source), 2);
  EXPECT_EQ(runQasm(source)["qubits"], 2);
  EXPECT_EQ(gatesOf(two("qreg q[1]; delay(10) q[0]; h q;")), (Counts{{"H", 1}}));
  EXPECT_EQ(gatesOf(two("opaque delay(t) a; qreg q[1]; delay(10) q[0];")), (Counts{{"delay", 1}}));
}

TEST(QasmTiming, LeavesAConditionACondition) {
  EXPECT_EQ(gatesOf(three("qubit q; bit c = measure q; if (c) box { delay[4dt] q; x q; }")),
            (Counts{{"MeasInto", 1}, {"X", 1}}));
}

TEST(QasmTiming, IsChecked) {
  expectQasmError(Code::Type, three("qubit q; delay[3] q;"), "a duration");
  expectQasmError(Code::Name, three("box[late] { }"), "`late` is not declared");
  expectQasmError(Code::Unsupported, three("qubit q; stretch a; stretch b; if (a == b) x q;"),
                  "not constant");
  expectQasmError(Code::Unsupported, three("qubit q; pow(int(4ns / 2ns)) @ x q;"), "not known");
  EXPECT_EQ(runQasm(three("qubit[2] q; delay[1ns] q[2];"))->ending, RunResult::Ending::Faulted);
}

TEST(QasmVendors, BraketNeedsNoInclude) {
  const std::string source = braket(
      "h q[0]; i q[0]; si q[0]; ti q[0]; v q[0]; vi q[0]; cv q[0], q[1]; cnot q[0], q[1];"
      "ccnot q[0], q[1], q[2]; ecr q[0], q[1]; iswap q[0], q[1];");
  EXPECT_THAT(loadText(source, Language::Qasm).diagnostics(), testing::IsEmpty());
  EXPECT_EQ(gatesOf(source), (Counts{{"H", 1},
                                     {"I", 1},
                                     {"Sdg", 1},
                                     {"Tdg", 1},
                                     {"SX", 1},
                                     {"SXdg", 1},
                                     {"CSX", 1},
                                     {"CNOT", 1},
                                     {"Toffoli", 1},
                                     {"ECR", 1},
                                     {"ISwap", 1}}));
}

TEST(QasmVendors, RotationsAreInTheirMetrics) {
  const auto expectRotation = [](const std::string& source, int onTwoQubits) {
    const MainRun run = runQasm(source);
    EXPECT_EQ(run["gates"], 1) << source;
    EXPECT_EQ(run["rotations"], 1) << source;
    EXPECT_EQ(run["two_qubit_gates"], onTwoQubits) << source;
  };
  for (const std::string gate : {"phaseshift(1)", "prx(1, 2)", "gpi(1)", "gpi2(1)"})
    expectRotation(braket(gate + " q[0];"), 0);
  for (const std::string gate :
       {"xx(1)", "yy(1)", "zz(1)", "xy(1)", "pswap(1)", "ms(1, 2, 3)", "ms(1, 2)", "cphaseshift01(1)"})
    expectRotation(braket(gate + " q[0], q[1];"), 1);
  expectRotation(quantinuum("U1q(1, 2) q[0];"), 0);
  expectRotation(quantinuum("Rxxyyzz(1, 2, 3) q[0], q[1];"), 1);
}

TEST(QasmVendors, GiveWayToTheFilesOwnNames) {
  EXPECT_EQ(gatesOf(braket("gate cnot a, b { h b; cz a, b; h b; } cnot q[0], q[1];")),
            (Counts{{"H", 2}, {"CZ", 1}}));
  EXPECT_EQ(gatesOf(two("opaque cnot a, b; qreg q[2]; cnot q[0], q[1];")), (Counts{{"cnot", 1}}));
  EXPECT_EQ(gatesOf(braket("for int i in [0:2] i q[i];")), (Counts{{"I", 3}}));
}

TEST(QasmVendors, QiskitHasOlderNames) {
  EXPECT_EQ(gatesOf(two("qreg q[4]; c3sx q[0], q[1], q[2], q[3]; rcccx q[0], q[1], q[2], q[3];")),
            (Counts{{"CCCSX", 1}, {"RC3X", 1}}));
}

TEST(QasmVendors, QuantinuumHasALibrary) {
  EXPECT_EQ(gatesOf(quantinuum("t q[0]; Rz(2^2) q[0]; RZZ(1) q[0], q[1]; ZZ() q[0], q[1]; csdg q[0], q[1];")),
            (Counts{{"T", 1}, {"Rz", 1}, {"Rzz", 1}, {"ZZ", 1}, {"CSdg", 1}}));
  expectQasmError(Code::Name, two("qreg q[2]; ZZ q[0], q[1];"), "hqslib1.inc");
}

TEST(QasmVendors, QuantinuumComputesWithBits) {
  const std::map<std::string, int> values{{"b = a ^ 1 + 2;", 5}, {"b = a << 1;", 12},
                                          {"b = a / 4;", 1},     {"b = ~a;", 9},
                                          {"b = a ** 2;", 4},    {"b[1] = a + 1; b[0] = a;", 2}};
  for (const auto& [statements, value] : values) {
    const std::string test = "if (b == " + std::to_string(value) + ") x q[0]; if (b > 12) y q[0];";
    EXPECT_EQ(gatesOf(quantinuum("creg a[3]; creg b[4]; a = 6; " + statements + test)), (Counts{{"X", 1}}))
        << statements;
  }
}

TEST(QasmVendors, MayNameTheirOwnMeasurement) {
  EXPECT_EQ(gatesOf(three("bit[1] c; c[0] = measure_2 $0;")), (Counts{{"MeasInto", 1}}));
  EXPECT_EQ(
      gatesOf(three("def read(float a, qubit r) -> bit { rx(a) r; return measure r; } bit c = read(1) $0;")),
      (Counts{{"Rx", 1}, {"MeasInto", 1}}));
  expectQasmError(Code::Name, three("bit c = parity $0;"), "no function `parity`");
  expectQasmError(Code::Unsupported,
                  three("def measure_x(qubit r) -> bit { h r; return measure r; } bit c = measure_x $0;"),
                  "parentheses");
}

TEST(QasmCalls, TakeOneQubitForARegisterOfOne) {
  EXPECT_EQ(depthOf(three("def f(qubit[1] a) { h a; t a[0]; } def g(qubit a) { h a; }"
                          "qubit b; qubit[2] q; f(b); cx b, q[1]; f(q[1]); g(q[1:1]);")),
            6);
  expectQasmError(Code::Type, three("def f(qubit[2] a) { } qubit b; f(b);"), "found a single qubit");
}

TEST(QasmCalls, TakeAConstantNumberOfDimensions) {
  EXPECT_EQ(valueAfter("const int r = 1; array[int, 2, 3] m;"
                       "def f(readonly array[int, #dim = r + 1] a) -> int { return sizeof(a, 1); }",
                       "f(m)"),
            3);
  expectQasmError(Code::Type, three("def f(readonly array[int, #dim = 4 + 4] a) { }"), "from 1 to 7");
  expectQasmError(Code::Type, three("input int n; def f(readonly array[int, #dim = n] a) { }"), "a constant");
}

TEST(QasmStatements, MayBeAnyExpression) {
  EXPECT_EQ(gatesOf(three("def f(qubit a) -> int { h a; return 1; } qubit q;"
                          "1 + f(q); -f(q); (f(q)); int[8](f(q)); !true; 2.5; q;")),
            (Counts{{"H", 4}}));
}

TEST(QasmControls, MayBeARegisterWhoseSizeIsAnInput) {
  const auto gatesAt = [](long size, const std::string& call) {
    return gatesOf(three("input uint n; qubit[n] c; qubit a; qubit w; " + call), at({size}));
  };
  EXPECT_EQ(gatesAt(1, "ctrl(n) @ x c, w;"), (Counts{{"CNOT", 1}}));
  EXPECT_EQ(gatesAt(2, "ctrl(n) @ x c, w;"), (Counts{{"Toffoli", 1}}));
  EXPECT_EQ(gatesAt(5, "ctrl(n) @ z c, w;"), (Counts{{"MCZ", 1}}));
  EXPECT_EQ(gatesAt(1, "ctrl(n) @ cx c, a, w;"), (Counts{{"Toffoli", 1}}));
  EXPECT_EQ(gatesAt(2, "ctrl @ negctrl(n) @ x a, c, w;"), (Counts{{"X", 4}, {"MCX", 1}}));
  EXPECT_EQ(runQasm(three("input uint n; qubit[n] c; qubit w; ctrl(n + 1) @ x c, w;"), at({2}))->ending,
            RunResult::Ending::Faulted);
  expectQasmError(Code::Unsupported, three("input uint n; qubit[n] c; qubit w; ctrl(n) @ h c, w;"), "on `h`");
}

TEST(QasmControls, MayBeARegisterOfConstantSize) {
  EXPECT_EQ(gatesOf(three("qubit[2] c; qubit w; ctrl(2) @ h c, w;")), (Counts{{"CCH", 1}}));
  expectQasmError(Code::Type, three("qubit[2] c; qubit w; ctrl(3) @ h c, w;"), "takes 4 qubits");
}

}  // namespace
}  // namespace pqm::test
