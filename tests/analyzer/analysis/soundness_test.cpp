// Programs on which a plausible shortcut gives a bound that is too low, or a false "exact" or "proved". Most
// go wrong only at sizes that validation does not reach.

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

/// Compares the bound on a metric with one run, at the sizes that the flags fix.
void expectBoundHolds(const std::string& source, const std::string& metric, const Words& sizes) {
  Words arguments = sizes;
  arguments.insert(arguments.begin(), "run");
  const std::string cost = invokeOn(source, arguments).at("/entries/0/metrics/" + metric + "/value").dump();
  const Answer answer = invokeOn(source, {"--metrics", metric});
  ASSERT_EQ(answer.exitCode, 0) << answer.out;
  const json bound = boundIn(answer, metric);
  if (bound["kind"] == "none") return;
  // A bound is an expression of the language, so a program can compare it.
  std::string parameters;
  for (const json& name : answer.at("/entries/0/parameters"))
    parameters += name.get<std::string>() + ": Nat, ";
  const std::string relation = bound["kind"] == "exact" ? " == " : " >= ";
  const std::string check = "def main(" + parameters + ")(q: Qubit) = if (" +
                            bound["bound"].get<std::string>() + ")" + relation + cost + " then H(q) else q";
  EXPECT_EQ(invokeOn(check, arguments).at("/entries/0/metrics/gates/value"), 1)
      << bound << " against " << cost;
}

TEST(Soundness, AChainEndsAtItsFirstStop) {
  const std::string cnots = "CNOT == 39*min(k, 35) - min(k, 35)*(min(k, 35) - 1)/2";
  const std::string program = PQM_SOURCE_DIR "/tests/programs/solvers/second_stop.pqm";
  const Answer answer = invoke({program, "--metrics", "CNOT", "--budget", cnots});
  EXPECT_EQ(answer.exitCode, 0) << answer.out;
  // Stops that have no formula, or are on no parameter that counts down.
  for (const char* stop : {"a * a == 3025", "a % 64 == 55", "a == 55 && k > 3", "2*a + k == 110 + k"}) {
    const std::string source =
        std::string("def f(k: Nat, a: Nat)(q: Qubit): Qubit requires a >= 50 = if k == 0 || ") + stop +
        " then q else { for _ in 0..a-50 { X(q); } f(k-1, a-1)(q) } def main(k: Nat)(q: Qubit) = f(k, 80)(q)";
    for (const char* size : {"k=41", "k=300"}) expectBoundHolds(source, "gates", {"--param", size});
  }
}

TEST(Soundness, CallsStayApartWhenOneHasAnUnknownArgument) {
  const Answer answer = invoke(
      {PQM_SOURCE_DIR "/tests/programs/solvers/unknown_argument.pqm", "--json", "--metrics", "t_count"});
  EXPECT_NE(boundIn(answer, "t_count")["bound"], "0");
  // The unknown call is part of the result, directly or through another number.
  for (const char* step : {"(f(0, c) + 9 * (f(0, 1) - f(0, 0)))", "f(0, c) + 9 * (f(0, f(0, 1)) - f(0, 0))",
                           "(if f(0, 1) == f(0, 0) then f(0, c) else 9)"}) {
    expectBoundHolds(std::string("def f(k: Nat, a: Nat): Nat = if k == 0 then min(a, 1) else "
                                 "let c = if dynlift(Meas(Init0())) then 1 else 0 in ") +
                         step + " def main(n: Nat)(q: Qubit) = { for _ in 0..f(n / 40, n) { T(q); } q }",
                     "t_count", {"--param", "n=40"});
  }
}

TEST(Soundness, ALaterCallThatWouldFaultDoesNotEndAnEarlierOne) {
  const Answer answer = invokeOn(R"(def f(n: Nat)(q: Qubit): Qubit requires n >= 1 = {
      H(q); if n > 500 { f(n)(q); f(0)(q); } q }
    def main(n: Nat)(q: Qubit) requires n >= 1 = f(n)(q))",
                                 {"--metrics", "gates"});
  EXPECT_EQ(boundIn(answer, "gates")["kind"], "none") << answer.out;
}

TEST(Soundness, ARunThatNeverReachesItsFaultHasACost) {
  for (const char* source :
       {"def f(k: Nat)(q: Qubit): Qubit = if k == 7*11 then { T(q); f(k)(q); let z = 1/0; q } else q "
        "def main(n: Nat)(q: Qubit) = f(n)(q)",
        "def f(k: Nat)(q: Qubit): Qubit = if k == 7*11 then f(k)(T q) else q "
        "def main(n: Nat)(q: Qubit) = if n == 7*11 then { f(n)(q); let z = 1/0; q } else q"}) {
    EXPECT_EQ(invokeOn(source, {"--metrics", "t_count", "--budget", "t_count <= 0"}).exitCode, 3) << source;
  }
}

TEST(Soundness, ARecursionThatBreaksItsOwnRequirementIsNoBugOfASolver) {
  const Answer answer = invokeOn(R"(def f(n: Nat, k: Nat)(q: Qubit): Qubit requires k <= n =
      if n == 0 then T q else f(n-1, k+1)(f(n-1, k)(q))
    def main(n: Nat, m: Nat)(q: Qubit) = if m <= n then f(n, m)(q) else q)",
                                 {"--metrics", "depth"});
  EXPECT_EQ(answer.at("/entries/0/safety"), "refuted");
  for (const json& diagnostic : answer.at("/diagnostics")) EXPECT_NE(diagnostic["code"], "internal");
}

TEST(Soundness, ABoxThatALoopStoresKeepsItsOwnIndex) {
  expectBoundHolds(R"(def main(n: Nat)(a: Qubit, b: Qubit) = {
    let cs = [];
    for i in 0..n { cs = box[Qubit*Qubit] (lift \(x, y). { for j in i+20..n { CNOT(x, y); } (x, y) }) :: cs; }
    for c in cs { c(a, b); }
    (a, b) })",
                   "depth", {"--param", "n=30"});
}

TEST(Soundness, AControlJoinsTheGatesOfARecursiveCall) {
  expectBoundHolds(R"(def f(qs: Qubit[n]): List Qubit = case qs {
      [] => [],
      c :: rest => { X(c); let (c, rest) = with_control(lift f)(c, rest); X(c); c :: rest } }
    def main(qs: Qubit[n]) = f(qs))",
                   "depth", {"--param", "n=10"});
}

TEST(Soundness, AWorstCaseStopsWhereItsInvariantDoes) {
  expectBoundHolds(R"(def coin(u: Unit): Bool = dynlift(Meas(Init0 ()))
    def f(a: Nat, b: Nat, k: Nat)(q: Qubit): Qubit requires a <= b = {
      for i in a..b { T(q); }
      if k == 0 then q else { let d = if coin() then 1 else 0; if a + d < b then f(a+1, b, k-1)(q) else q } }
    def main(b: Nat, k: Nat)(q: Qubit) requires b >= 20 = f(0, b, k)(q))",
                   "t_count", {"--param", "b=20", "--param", "k=50"});
}

TEST(Soundness, AFunctionBuiltInsideARecursionIsFollowedOrGivenUp) {
  const std::string build = R"(let g = lift \x. x; for i in 0..m { let h = g; g = lift \x. H (force h x); })";
  expectBoundHolds("def f(m: Nat)(q: Qubit): Qubit = if m == 0 then q else { " + build +
                       " f(m-1)(force g q) } def main(n: Nat)(q: Qubit) = f(n)(q)",
                   "depth", {"--param", "n=20"});
  expectBoundHolds(
      "def f(n: Nat)(q: Qubit): Nat * Qubit = if n == 0 then (0, q) else { let (m, q) = f(n-1)(q); " + build +
          " (m + 1, force g q) } def main(n: Nat)(q: Qubit) = f(n)(q)",
      "gates", {"--param", "n=20"});
}

TEST(Soundness, ANumberInAnAbsentPartProvesNothing) {
  for (const auto& [type, value] : {std::pair("Unit + Nat", "if n <= 100 then Right (100 - n) else Left ()"),
                                    std::pair("List Nat", "if n <= 100 then [100 - n] else []")}) {
    const Answer answer =
        invokeOn(std::string("def f(o: ") + type + R"(, y: Nat, k: Nat)(qs: Qubit[m]): List Qubit =
        if k == 0 then qs else { if y >= 1 { H(qs[y-1]); } f(o, y, k-1)(qs) }
      def main(n: Nat, k: Nat)(qs: Qubit[100]) = f()" +
                     value + ", n, k)(qs)",
                 {"--metrics", "gates"});
    EXPECT_EQ(answer.at("/entries/0/safety"), "refuted") << type;
  }
}

TEST(Soundness, ARunThatFaultsOrNeverEndsIsNoWitness) {
  const Answer faults =
      analyzeFor("def main(n: Nat)(q: Qubit) = { for i in 0..n { let x = 1 / (10^9 - i); H(q); } q }",
                 {"gates <= 10^9"});
  EXPECT_NE(faults.at("/entries/0/budgets/0/verdict"), "refuted");
  const Answer spins = analyzeFor(R"(def spin(n: Nat): Nat = if n <= 20 then 0 else spin(n)
    def main(n: Nat)(q: Qubit) = { let x = spin(n); for i in 0..n { T(q); } q })",
                                  {"t_count <= 20"});
  EXPECT_NE(spins.at("/entries/0/budgets/0/verdict"), "refuted");
}

TEST(Soundness, ADepthThatFitsSmallSizesIsNotBelieved) {
  expectBoundHolds(R"(def main(qs: Qubit[n]) = {
    for i in 1..n { CNOT(qs[i-1], qs[i]); if i == 60 { H(qs[i]); } }
    qs })",
                   "depth", {"--param", "n=100"});
}

TEST(Soundness, ARecurrenceThatFitsSmallSizesIsNotBelieved) {
  expectBoundHolds(R"(def f(n: Nat)(q: Qubit): Qubit =
      if n <= 1 then q else { H(q); if n == 100 { H(q); } f(n/2)(f(n - n/2)(q)) }
    def main(n: Nat)(q: Qubit) = f(n)(q))",
                   "gates", {"--param", "n=200"});
}

TEST(Soundness, ACheckThatIsNeverReachedEndsNoRecursion) {
  const Answer answer =
      analyzeFor(R"(def f(n: Nat)(q: Qubit): Qubit = { if n > 20 { T(q); f(n)(q); } let x = 1 / (21 - n); q }
    def main(n: Nat)(q: Qubit) = f(n)(q))",
                 {"t_count <= 0"});
  EXPECT_EQ(boundIn(answer, "t_count")["kind"], "none");
  EXPECT_EQ(answer.exitCode, 3);
}

TEST(Soundness, NoBudgetIsProvedWhereEveryRunFaults) {
  const Answer answer =
      invokeOn(R"(def main(n: Nat)(q: Qubit) = { for i in 0..n { T(q); } let x = 1 / (10^9 - n); q }
    budget main when n >= 2*10^9 { t_count <= 0 })");
  EXPECT_EQ(answer.at("/entries/0/budgets/0/verdict"), "unknown");
}

TEST(Soundness, AWitnessMeetsTheConditionOfItsBudget) {
  const Answer answer =
      invokeOn(R"(def main(n: Nat)(q: Qubit) = { if dynlift(Meas(Init0())) { for i in 20..n { T(q); } } q }
    budget main when 2^2^n <= 2^40000 { t_count <= 0 })");
  EXPECT_NE(answer.at("/entries/0/budgets/0/verdict"), "refuted");
}

TEST(Soundness, AControlledGateItemWithNoGatesHasNoDepth) {
  expectBoundHolds(R"(gate Part : Circ(Qubit, Qubit) costs { T = 0, depth = 3 }
    def main(n: Nat)(c: Qubit, q: Qubit) = controlled(Part)(c, q))",
                   "depth", {"--param", "n=0"});
}

TEST(Soundness, AControlShortensNoPathOfAGateItem) {
  const std::string item =
      "gate Part(n: Nat) : Circ(Qubit, Qubit) costs { T = 1, depth = 2*n, t_depth = n }\n";
  const std::string twice = "box[Qubit] (lift \\q. Part(n)(H(Part(n)(q))))";
  expectCosts(item + "def main(n: Nat)(b: Bit, q: Qubit) requires n >= 1 = conditional(" + twice + ")(b, q)",
              {"depth == 4*n + 1", "t_depth == 2*n"});
  expectCosts(item + "def main(n: Nat)(c: Qubit, q: Qubit) = controlled(Part(n))(c, q)",
              {"depth == max(2*n, 1)", "t_depth == 0"});
}

TEST(Soundness, AGateItemThatTouchesABitHasNoInverse) {
  for (const char* source : {"gate Read : Circ(Qubit, Bit) def main(b: Bit) = inverse(Read)(b)",
                             "gate Fix(n: Nat) : Circ(Bit[n] * Qubit, Bit[n] * Qubit) costs { X = 1 } def "
                             "main(n: Nat) requires n >= 90 = controlled(Fix(n))"})
    EXPECT_EQ(invokeOn(source).at("/diagnostics/0/code"), "circuit") << source;
}

TEST(Soundness, TheNameOfAnItemThatListsGatesIsNoCount) {
  const std::string lookup =
      "gate Lookup : Circ(Qubit, Qubit) costs { T = 7 } def main(q: Qubit) = Lookup(q)\n";
  for (const char* use : {"gate Big : Circ(Qubit, Qubit) costs { Lookup = 3 }", "budget main { Lookup <= 0 }",
                          "budget main { CLookup <= 0 }", "metric queries = Lookup"})
    expectError(invokeOn(lookup + use), "name", "counted as the gates that it lists");
  expectCosts("gate Lookup : Circ(Qubit, Qubit) costs { Lookup = 1, T = 7 } def main(q: Qubit) = Lookup(q)",
              {"Lookup == 1", "T == 7"});
}

TEST(Soundness, AMadeUpNameGivesWayToTheUsers) {
  expectCosts("def main(xs: List Qubit, xs_len: Nat)(q: Qubit) = { for _ in 0..xs_len { H(q); } (xs, q) }",
              {"gates == xs_len", "qubits == xs_len_2 + 1"});
}

constexpr const char* kTwoQubitCircuit =
    "def main(c: Circ(Qubit*Qubit, Qubit*Qubit))(a: Qubit, b: Qubit, d: Qubit) = ";

TEST(Soundness, AStandInIsNotTheOnlyCircuitWithItsCosts) {
  Words arguments{"--budget", "toffoli_count <= 0"};
  for (const char* value : {"gates=5", "depth=5", "qubits=2", "width=2", "bits=0", "t_count=0", "t_depth=0",
                            "toffoli_count=0", "rotations=0", "measurements=0"})
    arguments.insert(arguments.end(), {"--param", std::string("c_") + value});
  const Answer answer = invokeOn(std::string(kTwoQubitCircuit) + "controlled(c)(a, (b, d))", arguments);
  EXPECT_EQ(boundIn(answer, "toffoli_count")["kind"], "upper");
  EXPECT_EQ(answer.exitCode, 3);
}

TEST(Soundness, AMetricOfNamedGatesCoversThoseOfAnUnknownCircuit) {
  const Answer answer =
      invokeOn("metric t_cost = t_count + 4*Toffoli + CCZ\n" + std::string(kTwoQubitCircuit) + "(c(a, b), d)",
               {"--budget", "t_cost <= c_t_count", "--budget", "t_cost <= c_t_count + 4*c_toffoli_count",
                "--budget", "Toffoli <= 0"});
  EXPECT_EQ(boundIn(answer, "t_cost")["kind"], "upper");
  EXPECT_EQ(answer.at("/entries/0/budgets/0/verdict"), "unknown");
  EXPECT_EQ(answer.at("/entries/0/budgets/1/verdict"), "proved");
  EXPECT_THAT(answer.out, ::testing::HasSubstr("`Toffoli <= 0` does not count the gates inside"));
}

TEST(Soundness, AStandInWithoutNamedGatesRefutesNoEquation) {
  const Answer answer = invokeOn("metric all_t = T + Tdg\n" + std::string(kTwoQubitCircuit) + "(c(a, b), d)",
                                 {"--budget", "all_t == c_t_count", "--metrics", "all_t"});
  EXPECT_EQ(answer.at("/entries/0/budgets/0/verdict"), "unknown");
}

TEST(Soundness, DepthAroundAnUnknownCircuitIsOnlyABound) {
  const json depth =
      boundIn(invokeOn(std::string(kTwoQubitCircuit) + "{ H(a); c(a, b); c(b, a); (a, b, d) }"), "depth");
  EXPECT_EQ(depth["kind"], "upper");
  EXPECT_EQ(depth["bound"], "2*c_depth + 1");
}

}  // namespace
}  // namespace pqm::cli_test
