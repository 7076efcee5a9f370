// What number theory, bit operations, roundings, `while`, joined places, grids and `And` mean in a run.

#include <numeric>

#include <fmt/format.h>

#include "tests/semantics/qasm/run_qasm.hpp"

namespace pqm::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string repeating(const std::string& count, const std::string& items = {}) {
  return items + "\ndef main(q: Qubit) = { let count = " + count + "; for _ in 0..count { T(q); } q }";
}

/// The value of a `Nat` expression in a run, read off the gates that it repeats.
mpz_class counted(const std::string& expression, const std::string& items = {}) {
  return runSource(repeating(expression, items))["T"];
}

bool isTrueInARun(const std::string& condition) { return counted("if " + condition + " then 1 else 0") == 1; }

std::string faultInARunOf(const std::string& source) {
  const MainRun run = runSource(source);
  return run->ending == RunResult::Ending::Faulted ? std::string(nameOf(run->problem->code)) : "none";
}

TEST(NumberTheory, GivesTheUsualValues) {
  EXPECT_TRUE(isTrueInARun("cdiv(0, 4) == 0 && cdiv(12, 4) == 3 && cdiv(13, 4) == 4"));
  EXPECT_TRUE(isTrueInARun("isqrt(0) == 0 && isqrt(48) == 6 && isqrt(49) == 7"));
  EXPECT_TRUE(isTrueInARun("gcd(84, 30) == 6 && gcd(0, 9) == 9 && gcd(9, 0) == 9 && gcd(0, 0) == 0"));
  EXPECT_TRUE(isTrueInARun("pow_mod(7, 3, 15) == 13 && pow_mod(0, 0, 5) == 1 && pow_mod(4, 0, 1) == 0"));
}

TEST(NumberTheory, IsExactBeyondAWord) {
  EXPECT_TRUE(isTrueInARun("cdiv(2^64 - 1, 2) == 2^63 && cdiv(2^100 + 1, 2^98) == 5"));
  EXPECT_TRUE(isTrueInARun("isqrt(2^62 - 1) == 2^31 - 1 && isqrt(2^128 - 1) == 2^64 - 1"));
  EXPECT_EQ(counted("gcd(2^90 - 1, 2^84 - 1)"), 63);
  // Fermat's little theorem, at two Mersenne primes.
  EXPECT_EQ(counted("pow_mod(5, 2^61 - 1, 2^61 - 1) + pow_mod(3, 2^89 - 1, 2^89 - 1)"), 8);
}

TEST(BitOperations, AgreeWithThoseOfCpp) {
  for (const int a : {0, 6, 45}) {
    for (const int b : {0, 3, 5}) {
      const std::map<std::string, int> values{{"a | b", a | b},
                                              {"a & b", a & b},
                                              {"xor(a, b)", a ^ b},
                                              {"a << b", a << b},
                                              {"a >> b", a >> b},
                                              {"gcd(a, b)", std::gcd(a, b)},
                                              {"if bit(a, b) then 1 else 0", (a >> b) & 1}};
      for (const auto& [expression, value] : values) {
        const std::string text = fmt::format("let (a, b) = ({}, {}) in {}", a, b, expression);
        EXPECT_EQ(counted(text), value) << text;
      }
    }
  }
}

TEST(BitOperations, AreExactBeyondAWord) {
  EXPECT_TRUE(isTrueInARun("3 << 63 == 3*2^63 && 2^70 >> 68 == 4 && 5 >> 64 == 0"));
  EXPECT_TRUE(isTrueInARun("(2^70 | 5) & (2^70 + 6) == 2^70 + 4 && xor(2^70 + 1, 2^70 + 3) == 2"));
  EXPECT_TRUE(isTrueInARun("bit(2^70, 70) && not bit(2^70, 6) && not bit(1, 64)"));
  EXPECT_TRUE(isTrueInARun("popcount(0) == 0 && popcount(45) == 4 && popcount(2^70 - 1) == 70"));
}

TEST(BitOperations, BindBetweenRangesAndSums) {
  EXPECT_EQ(counted("4 | 3 & 1"), 5);
  EXPECT_EQ(counted("12 & 3 << 1"), 4);
  EXPECT_EQ(counted("1 << 2 + 1"), 8);
  EXPECT_EQ(counted("7 >> 1 << 2"), 12);
  EXPECT_EQ(counted("1 << 4 >> 1"), 8);
  EXPECT_EQ(counted("sum(1 | 2..4 | 2)"), 3 + 4 + 5);
  EXPECT_TRUE(isTrueInARun("6 & 3 == 2"));
}

TEST(SteppedRanges, StopBelowTheirEnd) {
  EXPECT_EQ(counted("sum(range(2, 11, 3))"), 2 + 5 + 8);
  EXPECT_EQ(counted("sum(range(2, 12, 3))"), 2 + 5 + 8 + 11);
  EXPECT_EQ(counted("sum(range(2, 3, 100))"), 2);
  EXPECT_EQ(counted("sum(range(5, 5, 1)) + sum(range(9, 2, 2))"), 0);
}

TEST(Roundings, GiveNaturals) {
  EXPECT_TRUE(isTrueInARun("floor(2.7) == 2 && ceil(2.1) == 3 && floor(3.0) == 3 && ceil(3.0) == 3"));
  EXPECT_TRUE(isTrueInARun("floor(-2.5) == 0 && ceil(-2.5) == 0 && floor(2.0^80) == 2^80"));
  EXPECT_TRUE(isTrueInARun("ceil(lg(1024.0)) == 10 && ceil(lg(1025.0)) == 11 && floor(lg(1023.0)) == 9"));
}

TEST(ArithmeticFaults, ComeOfZeroDivisorsAndOfRealsThatAreNotFinite) {
  for (const char* count : {"cdiv(0, 0)", "cdiv(5, 0)", "pow_mod(2, 3, 0)", "sum(range(0, 4, 0))",
                            "sum(range(4, 0, 0))", "floor(1.0/0.0)", "floor(lg(0.0))", "ceil(sqrt(-1.0))"})
    EXPECT_EQ(faultInARunOf(repeating(count)), "arithmetic") << count;
  EXPECT_EQ(faultInARunOf("def main(q: Qubit) = Rz(lg(0.0))(q)"), "none");
}

TEST(Comprehensions, NestTheirGeneratorsAndFiltersFromTheLeft) {
  EXPECT_EQ(counted("let xs = [10*i + j for i in 1..3 for j in 0..3] in xs[1] + len(xs)"), 11 + 6);
  EXPECT_EQ(counted("sum([i*j for i in 0..4 for j in 0..i if i + j != 4])"), 2 * 1 + 3 * 2);
  // The first filter keeps the division from faulting.
  EXPECT_EQ(counted("sum([1 for i in 0..3 if i > 0 for j in 0..6/i if j > 0 if j != 2])"), 4 + 1);
  expectRejected(Code::Linearity, {{"def f(qs: Qubit[3]) = [q for q in qs if true]", "`q`"}});
}

TEST(OlderPrograms, KeepTheNamesThatAreNowPredefined) {
  EXPECT_EQ(counted("{ let while = 2; while = while + 1; let i = 0; while i < while { i = i + 1; } i }"), 3);
  EXPECT_EQ(counted("range(4) + cdiv + floor(1, 2)",
                    "def range(n: Nat) = 10*n def cdiv = 5 def floor(a: Nat, b: Nat) = a + b"),
            48);
  EXPECT_EQ(counted("let (bit, xor, lg) = (1, 2, 3) in bit + xor*lg"), 7);
  EXPECT_EQ(runSource("def while(k: Nat)(q: Qubit) = H(q) def main(q: Qubit) = { while(3)(q); q }")["H"], 1);
}

TEST(OlderPrograms, KeepAGateOfTheirOwnCalledAnd) {
  const MainRun run = runSource("gate And : Circ(Qubit, Qubit) def main(q: Qubit) = inverse(And)(And(q))");
  EXPECT_EQ(run.gates(), (Counts{{"And", 2}}));
  EXPECT_EQ(run["toffoli_count"], 0);
  EXPECT_EQ(run["measurements"], 0);
}

TEST(OlderPrograms, KeepAnAndInCostsAsTheirOwn) {
  const std::string source =
      "gate Block : Circ(Qubit, Qubit) costs { And = 2 } def main(q: Qubit) = Block(q)";
  EXPECT_THAT(firstComplaint(loadText(source)), HasSubstr("list `Toffoli` to add to `toffoli_count`"));
  EXPECT_EQ(runSource(source)["And"], 2);
  EXPECT_EQ(runSource(source)["toffoli_count"], 0);
}

TEST(TemporaryAnd, ClashesWithAProgramsOwnAnd) {
  expectRejected(
      Code::Name,
      {{"gate And : Circ(Qubit, Qubit)\ndef main(a: Qubit, b: Qubit, c: Qubit) = Unand(And(a), b, c)",
        "cannot be counted beside", 2}});
}

std::string onThreeRegisters(const std::string& body) {
  return "def main(a: Qubit[2], b: Qubit[3], c: Qubit[1]) = { " + body + " (a, b, c) }";
}

TEST(JoinedPlaces, AreSplitAsTheyWereJoined) {
  // The depth is 2 only if both gates meet the same wire.
  const auto depthAfter = [](const std::string& body) { return runSource(onThreeRegisters(body))["depth"]; };
  EXPECT_EQ(depthAfter("H(a[0]); reverse(a ++ b); H(b[2]);"), 2);
  EXPECT_EQ(depthAfter("H(a[0]); reverse(a ++ b); H(a[0]);"), 1);
  EXPECT_EQ(depthAfter("H(a[1]); reverse(a[1..2] ++ b[0..2]); H(b[1]);"), 2);
  EXPECT_EQ(depthAfter("H(b[2]); reverse(a[1..2] ++ b[0..2]); H(b[2]);"), 2);
  EXPECT_EQ(depthAfter("H(b[2]); reverse(a ++ b ++ c); H(a[1]);"), 2);
  EXPECT_EQ(depthAfter("H(b[0]); reverse(b[2..3] ++ a[0..0] ++ b[0..1]); H(b[2]);"), 2);
}

TEST(JoinedPlaces, MustBeApartAndComeBackAsLong) {
  EXPECT_EQ(faultInARunOf(onThreeRegisters(R"((\qs. Init0() :: qs)(a ++ b);)")), "size");
  EXPECT_EQ(faultInARunOf(onThreeRegisters(R"((\q :: qs. { Discard(q); qs })(a ++ b ++ c);)")), "size");
  EXPECT_EQ(faultInARunOf(onThreeRegisters("reverse(b[0..2] ++ b[1..3]);")), "clone");
  EXPECT_EQ(faultInARunOf(onThreeRegisters("reverse(a[1..3] ++ b);")), "index");
  expectRejected(Code::Linearity, {{"def f(a: Qubit[2]) = { reverse(a ++ a); a }", "takes `a` twice"}});
}

TEST(While, HandsOnItsRebindings) {
  EXPECT_EQ(counted("{ let (x, k) = (1, 0); while x < 100 { x = 3*x; k = k + 1; } x + k }"), 243 + 5);
  EXPECT_EQ(counted("{ let x = 7; while false { x = 0; } x }"), 7);
}

TEST(While, NestsAndWorksOnWires) {
  const MainRun run = runSource(R"(def main(qs: Qubit[n]) = {
      let i = 0;
      while i < len(qs) { let j = 0; while j < i { CZ(qs[j], qs[i]); j = j + 1; } i = i + 1; }
      while len(qs) < 7 { qs = H(Init0()) :: qs; }
      qs
    })",
                                at({4}));
  EXPECT_EQ(run.gates(), (Counts{{"CZ", 6}, {"H", 3}}));
  EXPECT_EQ(run["qubits"], 7);
}

TEST(While, NeedsABoolAndLeavesOuterWiresAvailable) {
  expectRejected(Code::Type, {{"def f(q: Qubit) = { while 1 { H(q); } q }", "expected `Bool`"}});
  expectRejected(Code::Linearity, {{"def f(q: Qubit) = { while true { Discard(q); } }", "inside a loop"}});
}

TEST(Grids, BindBothSizes) {
  const auto calledOn = [](const std::string& grid) {
    return "def mark(g: Qubit[w][h])(q: Qubit) = { for _ in 0..100 + 10*w + h { T(q); } (g, q) }\n"
           "def main(q: Qubit) = mark(" +
           grid + ")(q)";
  };
  EXPECT_EQ(runSource(calledOn("[[Init0() for _ in 0..3] for _ in 0..2]"))["T"], 132);
  EXPECT_EQ(runSource(calledOn("[[], []]"))["T"], 102);
  EXPECT_EQ(runSource(calledOn("[]"))["T"], 100);
  EXPECT_EQ(faultInARunOf(calledOn("[[Init0()], [Init0()], [Init0(), Init0()]]")), "size");
  EXPECT_THAT(parametersOf("def f(g: Qubit[w][h]) = g"), testing::UnorderedElementsAre("w", "h"));
  EXPECT_THAT(parametersOf("def f(g: Qubit[n][n]) = g"), ElementsAre("n"));
}

MainRun runOnFourQubits(const std::string& body) {
  return runSource("def main(c: Qubit, a: Qubit, b: Qubit, t: Qubit) = { " + body + " (c, a, b, t) }");
}

TEST(TemporaryAnd, CountsAsAToffoliAndIsUndoneByAMeasurement) {
  const MainRun run = runOnFourQubits("And(a, b, t); Unand(a, b, t); And(a, c, t);");
  EXPECT_EQ(run["toffoli_count"], 2);
  EXPECT_EQ(run["measurements"], 1);
  EXPECT_EQ(run["gates"], 3);
  EXPECT_EQ(run["bits"], 0);
}

TEST(TemporaryAnd, IsInvertedToItsPartnerAndControlledToMcx) {
  EXPECT_EQ(runOnFourQubits("inverse(And)(a, b, t);").gates(), (Counts{{"Unand", 1}}));
  EXPECT_EQ(runOnFourQubits("inverse(Unand)(a, b, t);").gates(), (Counts{{"And", 1}}));
  const MainRun run = runOnFourQubits("controlled(And)(c, (a, b, t)); controlled(Unand)(c, (a, b, t));");
  EXPECT_EQ(run.gates(), (Counts{{"MCX", 2}}));
  EXPECT_EQ(run["measurements"], 0);
}

TEST(Compose, AppliesOneCircuitAfterTheOther) {
  const auto applying = [](const std::string& circuit) {
    return R"(import "std/circuit"
      def grow = box[Qubit[2]] lift \qs. { H(qs[0]); qs ++ [Init0()] }
      def link = box[Qubit[3]] lift \qs. { CZ(qs[0], qs[2]); qs }
      def main(qs: Qubit[2]) = apply()" +
           circuit + ", qs)";
  };
  const MainRun run = runSource(applying("compose(grow, link)"));
  EXPECT_EQ(run.gates(), (Counts{{"CZ", 1}, {"H", 1}}));
  EXPECT_EQ(run["depth"], 2);
  EXPECT_EQ(run["qubits"], 3);
  EXPECT_EQ(faultInARunOf(applying("compose(grow, grow)")), "size");
}

TEST(QasmRoundings, OfAnInputGoTheRightWayOnBothSidesOfZero) {
  const std::string half = "input int n; float x = (n - 7)/2.0;";
  const std::map<long, std::vector<int>> floorCeilingAndCast{
      {2, {-3, -2, -2}}, {3, {-2, -2, -2}}, {6, {-1, 0, 0}}, {7, {0, 0, 0}}, {12, {2, 3, 2}}};
  for (const auto& [n, expected] : floorCeilingAndCast) {
    SCOPED_TRACE(n);
    EXPECT_EQ(valueAfter(half, "int(floor(x))", at({n})), expected[0]);
    EXPECT_EQ(valueAfter(half, "int(ceiling(x))", at({n})), expected[1]);
    EXPECT_EQ(valueAfter(half, "int(x)", at({n})), expected[2]);
  }
}

TEST(QasmRoundings, OfAnExternFloatAreRefused) {
  const std::string start = three("extern noise() -> float; qubit q; float x = noise(); ");
  expectError(loadText(start + "pow(int(floor(x))) @ s q;", Language::Qasm), Code::Unsupported,
              "turns a `float` into an integer");
  EXPECT_EQ(gatesOf(start + "rz(floor(x)) q;"), (Counts{{"Rz", 1}}));
}

}  // namespace
}  // namespace pqm::test
