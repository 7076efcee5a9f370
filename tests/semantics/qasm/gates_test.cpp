// The gates of OpenQASM, their modifiers and operands, and the depth that they give.

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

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

TEST(QasmModifiers, RenameAndRepeatTheGatesUnderThem) {
  const std::map<std::string, Counts> cases{
      {"ctrl @ x a, b", {{"CNOT", 1}}},
      {"ctrl(2) @ z a, b, c", {{"CCZ", 1}}},
      {"negctrl @ ctrl @ x a, b, c", {{"Toffoli", 1}, {"X", 2}}},
      {"inv @ g a, b", {{"Tdg", 1}, {"CNOT", 1}}},
      {"ctrl @ pow(3) @ g c, a, b", {{"CT", 3}, {"Toffoli", 3}}},
      {"pow(-2) @ inv @ s a", {{"S", 2}}},
      {"pow(0) @ h a", {}},
      {"pow(0.5) @ s a; pow(1/2) @ x a; pow(0.3) @ rx(1) a", {{"T", 1}, {"SX", 1}, {"Rx", 1}}},
      {"const int k = 2; pow(1/k) @ x a; pow(-(1/2)) @ x a; pow(5/k) @ h a",
       {{"SX", 1}, {"SXdg", 1}, {"H", 2}}},
      {"pow(2**-1) @ s a", {{"T", 1}}},
      {"gphase(1); turn a", {}},
      {"gate n a, b { negctrl @ x a, b; gphase(0); } ctrl @ n c, a, b",
       {{"CNOT", 2}, {"Toffoli", 1}, {"Phase", 1}}},
      {"ctrl @ gphase(1) a; ctrl @ turn b, a", {{"Phase", 2}}}};
  for (const auto& [statement, counts] : cases) {
    EXPECT_EQ(
        gatesOf(three("gate g a, b { t a; cx a, b; } gate turn a { gphase(1); } qubit a; qubit b; qubit c; " +
                      statement + ";")),
        counts)
        << statement;
  }
}

TEST(QasmSlices, PickJustTheirQubits) {
  const std::map<std::string, std::vector<int>> picked{{"q[1:3]", {1, 2, 3}}, {"q[0:2:5]", {0, 2, 4}},
                                                       {"q[4:-3:0]", {4, 1}}, {"q[-2:-1]", {4, 5}},
                                                       {"q[3:]", {3, 4, 5}},  {"q[2:1]", {}},
                                                       {"q[{5, 0}]", {5, 0}}, {"q[1:4][1:2]", {2, 3}},
                                                       {"q[3:-2]", {3, 4}},   {"q[4:5] ++ q[0]", {4, 5, 0}}};
  for (const auto& [slice, qubits] : picked) {
    const std::string alias = "qubit[6] q; let r = " + slice + "; ";
    EXPECT_EQ(runQasm(three(alias + "h r;"))["gates"], qubits.size()) << slice;
    // Two gates are in a row just if they are on one qubit.
    for (std::size_t i = 0; i < qubits.size(); ++i) {
      EXPECT_EQ(
          depthOf(three(alias + "h r[" + std::to_string(i) + "]; h q[" + std::to_string(qubits[i]) + "];")),
          2)
          << slice << " at " << i;
    }
  }
}

TEST(QasmSlices, CountANegativeEndFromTheEndHoweverItIsWritten) {
  const std::map<std::string, int> lengths{
      {"0:last", 6},       {"0:last-1", 5},   {"0:2*last", 5},    {"0:-two", 5},   {"0:-zero-1", 6},
      {"0:-zero", 1},      {"1:changed", 5},  {"-two:", 2},       {"last:", 1},    {"zero-2:", 2},
      {"-two:last", 2},    {"-two:1", 4},     {"last:last:0", 6}, {"-two:-1:", 5}, {":-1:-two", 2},
      {"1:two:last", 3},   {"0:ends[1]", 4},  {"0:back()", 3},    {"0:zero-1", 0}, {"0:before", 0},
      {"0:2*(zero-1)", 0}, {"zero-1:-1:0", 0}};
  const std::string rest = R"(const int last = -two / 2; const int before = zero - 1; int changed = zero - 3;
      changed += 2; array[int, 2] ends = {0, -3}; def back() -> int { return -4; } qubit[6] q; )";
  for (const auto& [range, length] : lengths) {
    const std::string slice = rest + "t q[" + range + "];";
    EXPECT_EQ(runQasm(three("const int zero = 0; const int two = 2;" + slice))["gates"], length) << range;
    EXPECT_EQ(runQasm(three("input int zero; input int two;" + slice), at({0, 2}))["gates"], length) << range;
  }
  for (const char* slice : {"t q[-k:];", "t q[-k:-1:0];", "t q[:-1:-k];"})
    EXPECT_TRUE(runQasm(three("input int k; qubit[6] q;" + std::string(slice)), at({7}))->problem) << slice;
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
        "c[1] = c[0]; if (c[1]) x q[1];", "switch (int(c)) { case 0 { x q[1]; } }",
        "for int b in c[0:0] if (b == 0) x q[1];", "int k; for int b in {c[0]} k = b; if (k == 0) x q[1];",
        "pow(1 - c[0]) @ x q[1];"}) {
    EXPECT_EQ(depthOf(three(measured + rest)), 2) << rest;
  }
}

}  // namespace
}  // namespace pqm::test
