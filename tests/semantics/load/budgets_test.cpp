// Budgets, and the gates and metrics that they can name.

#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

TEST(GateNames, AreEqualJustWhenTheyAreSpeltAlike) {
  for (const char* base : {"X", "Z", "H", "NOT", "Toffoli", "MCX", "Oracle", "AX", "C"}) {
    for (std::string spelling = base; spelling.size() < 12; spelling.insert(0, "C")) {
      const GateName gate(spelling);
      EXPECT_EQ(gate.spelling(), spelling);
      for (const GateName& made : {gate.controlled(), gate.controlled().controlled(), gate.inverse()})
        EXPECT_TRUE(made == GateName(made.spelling())) << made.spelling() << " from " << spelling;
    }
  }
}

TEST(GateNames, OfAControlledGateItemCountWithThoseSpeltAlike) {
  const MainRun run = runSource(R"(
    gate CX : Circ(Qubit, Qubit)
    gate CCX : Circ(Qubit * Qubit, Qubit * Qubit)
    gate NOT : Circ(Qubit, Qubit)
    def main(a: Qubit, b: Qubit) = { controlled(CX)(a, b); CCX(a, b); controlled(NOT)(a, b); CNOT(a, b); (a, b) })");
  EXPECT_EQ(run["CCX"], 2);
  EXPECT_EQ(run["CNOT"], 2);
  EXPECT_EQ(run["toffoli_count"], 0);
}

TEST(Metrics, AreWrittenOutAndMayShadowPredefinedOnes) {
  const MainRun run = runSource(
      "metric total = 2*t_count + H metric t_count = t_count + 7*Toffoli\n"
      "def main(a: Qubit, b: Qubit, c: Qubit) = Toffoli(T(a), H(b), c)");
  EXPECT_EQ(run["total"], 17);
}

TEST(Budgets, KeepTheirTextAndTheirCondition) {
  const Program program =
      loadText("def f(qs: Qubit[n]) = qs\nbudget f when n ≤ 9 { qubits == n, CCH <= 2 *\n n, }");
  ASSERT_EQ(program.budgets().size(), 2U);
  EXPECT_EQ(program.budgets()[0].relation, core::Budget::Relation::Exactly);
  const core::Budget& second = program.budgets()[1];
  EXPECT_EQ(second.text, "CCH <= 2 * n");
  EXPECT_EQ(evaluateQuery(second.limit, at({4})), 8);
  EXPECT_EQ(evaluateQuery(second.when.value(), at({10})), 0);
}

TEST(Budgets, ComeFromTheCommandLineToo) {
  Program program = loadText("gate Oracle : Circ(Qubit, Qubit) def f(n: Nat) = n");
  const core::Definition& entry = *program.find("f");
  EXPECT_EQ(evaluateQuery(program.compileBudget(entry, "COracle <= 2×n − 1").limit, at({4})), 7);
  EXPECT_EQ(evaluateQuery(program.compileAssumption(entry, "n > 3"), at({4})), 1);
  EXPECT_THROW(program.compileBudget(entry, "gates <= 1 )"), DiagnosticError);
  EXPECT_THROW(program.compileAssumption(entry, "n"), DiagnosticError);
  EXPECT_THROW(program.quantityNamed("racle"), DiagnosticError);
}

TEST(Flags, TakeWholeNumbersAsPeopleTypeThem) {
  Program program = loadText("def main(n: Nat) = n");
  const core::Definition& entry = *program.find("main");
  const core::Budget budget = program.compileBudget(entry, "gates\u00A0<= 2.5e6 + 1_000×n\r");
  EXPECT_EQ(budget.text, "gates <= 2500000 + 1000*n");
  EXPECT_EQ(evaluateQuery(budget.limit, {.parameters = {mpz_class(3)}}), 2'503'000);
  EXPECT_EQ(program.compileAssumption(entry, "n <= 1e3").text, "n <= 1000");
  for (const char* text :
       {"gates <= 1.5", "gates <= 1.000", "gates <= 1e-3", "gates <= 1e999999999", "gates <= 1e200000"})
    EXPECT_THROW(program.compileBudget(entry, text), DiagnosticError) << text;
}

}  // namespace
}  // namespace pqm::test
