// What accepted `.pqm` programs mean: their types, and the core terms that they run as.

#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

using testing::ElementsAre;

/// The value of a `Nat` expression that may use the given items.
mpz_class valueOf(const std::string& expression, const std::string& items = {}) {
  const Program program = loadText(items + "\ndef main = ()\nbudget main { gates <= " + expression + " }");
  if (program.hasErrors()) throw std::invalid_argument(firstComplaint(program));
  return evaluateQuery(program.budgets().front().limit, {}).value();
}

std::string typeOf(std::string_view source) {
  const Program program = loadText(source);
  return program.hasErrors() ? firstComplaint(program) : program.find("f")->type;
}

std::string faultOf(const std::string& source, const RunInputs& inputs = {}) {
  const MainRun run = runSource(source, inputs);
  return run->ending == RunResult::Ending::Faulted ? std::string(nameOf(run->problem->code)) : "none";
}

TEST(Operators, BindAsTheManualSays) {
  EXPECT_EQ(valueOf("2 + 3*4^2"), 50);
  EXPECT_EQ(valueOf("2^3^2"), 512);
  EXPECT_EQ(valueOf("1 - 2 + 3"), 3);
  EXPECT_EQ(valueOf("17 / 2 % 3 * 5"), 10);
  EXPECT_EQ(valueOf("sum(7 :: 1+1..2*2 ++ [100])"), 112);
  EXPECT_EQ(valueOf("if not 1 == 2 && false || true != false then 1 else 0"), 1);
  EXPECT_EQ(valueOf("if false && 1/0 == 0 then 1 else 1 + let o = 1 in 3-o"), 3);
  EXPECT_EQ(valueOf("010"), 10);
}

TEST(Brackets, IndexOnlyWhereTheyTouchAName) {
  EXPECT_EQ(valueOf("grid[1][0] + sum [10, 20,] + sum(grid[0][1..3])", "def grid = [[1, 2, 3], [4]]"), 39);
}

TEST(Names, AreInAnyScriptAndMayShadowPredefinedOnes) {
  EXPECT_EQ(valueOf("(λ⟨量子, x'⟩. 量子 ⊗ x')⟨min, T⟩", "def min = 6 def T = 7"), 42);
}

TEST(PredefinedFunctions, AreValuesAndTakeAnyTuple) {
  EXPECT_EQ(valueOf("let f = max in let p = (3, 9) in f p + min p"), 12);
  EXPECT_EQ(runSource("def main(q: Qubit) = let p = (1, 2) in let r = R in r 2 (U(0.5, p)(q))")["rotations"],
            2);
}

TEST(Rebinding, EndsWithABlockUnlessItBelongsToAStatement) {
  EXPECT_EQ(valueOf("{ let x = 1; let y = { x = x + 10; x }; x + y }"), 12);
  EXPECT_EQ(valueOf("{ let x = 1; let y = { for i in 0..3 { x = x + i; } x }; 10*x + y }"), 14);
  EXPECT_EQ(valueOf("{ let x = 1; if x == 0 {} else if x == 1 { x = 5; } else {} x }"), 5);
  EXPECT_EQ(valueOf("{ let x = 1; if true then { x = 5; } else {}; x }"), 1);
  EXPECT_EQ(valueOf("{ let x = 1; let f = lift { x = x + 1; x }; x = 10; force f + force f + x }"), 14);
  EXPECT_EQ(valueOf("{ let x = 1; sum([{ x = x + 1; x } for _ in 0..3]) }"), 6);
  EXPECT_EQ(valueOf("{ let (a, b) = (1, 2); (a, b) = (b, a + b); 10*a + b }"), 23);
}

TEST(Rebinding, GivesAUsedWireANewValue) {
  EXPECT_EQ(
      runSource(
          "def main(q: Qubit) = { Discard(q); let f = lift { q = Init1(); H(q); q }; (force f, force f) }")
          ["H"],
      2);
}

TEST(ParameterLists, AreUpdatedWithoutTouchingTheirCopies) {
  EXPECT_EQ(
      valueOf("{ let xs = [1, 2]; let ys = xs; xs[0] = xs[1] + 5; xs = 0 :: xs; 100*sum(xs) + sum(ys) }"),
      903);
  EXPECT_EQ(valueOf("{ let xs = [1, 2]; xs = [sum(xs) for _ in 0..3]; xs = xs ++ xs; sum(xs) }"), 18);
  EXPECT_EQ(valueOf("{ let xs = [1, 2]; swap(xs[0], xs[1]); xs[0] }", "def swap(a: Nat, b: Nat) = (b, a)"),
            2);
}

TEST(ParameterLists, GrowInLinearWork) {
  RunInputs inputs = at({20'000});
  inputs.fuel = 1'000'000;
  EXPECT_EQ(runSource("def main(n: Nat) = { let xs = []; for i in 0..n { xs = i :: xs; } }", inputs)->ending,
            RunResult::Ending::Finished);
}

TEST(InPlace, WorksOnTuplesAndListsOfPlaces) {
  const MainRun run = runSource(
      "def main(a: Qubit, qs: Qubit[n]) = { MCX(len(qs) - 1)([a, qs[0]], qs[2]); reverse(qs); apply(T, "
      "qs[0]); (a, qs) }",
      at({3}));
  EXPECT_EQ(run["gates"], 2);
  EXPECT_EQ(run["depth"], 2);
}

TEST(InPlace, IsDecidedOnceTheFunctionsTypeIsKnown) {
  EXPECT_EQ(typeOf("def f = \\g. \\x. { g(x); x }"), "(a -o a) -o a -o a");
  EXPECT_EQ(typeOf("def f = (\\g. \\q. { g(q); }) (\\q. Discard(q))"), "Qubit -o Unit");
}

TEST(Loops, PutEachWireBackWhereItCameFrom) {
  // The first of `b` is deep already, so the depth shows which wire the later gates land on.
  const MainRun run = runSource(R"(def main(a: Qubit[n], b: Qubit[n]) = {
    T(b[0]); T(b[0]);
    for (i, x, y) in zip(0..len(a), zip(a, reverse(b[0..n]))) { if i == 2 { (x, y) = (y, x); } }
    T(a[2]);
    (a, b)
  })",
                                at({3}));
  EXPECT_EQ(run["depth"], 3);
}

TEST(Loops, PutBackTheDataBesideAWireAsItWas) {
  const MainRun run = runSource(R"(def main = {
    let tagged = [(2, Init0(), true), (3, Init0(), false)];
    for (k, q, _) in tagged { k = 0; H(q); }
    for (k, q, _) in tagged { for _ in 0..k { T(q); } Discard(q); }
  })");
  EXPECT_EQ(run["T"], 5);
}

TEST(Sizes, AreCheckedWhereverAValueArrives) {
  const std::string two = "[Init0(), Init0()]";
  EXPECT_EQ(faultOf("def main = let qs: Qubit[3] = " + two + " in qs"), "size");
  EXPECT_EQ(faultOf("def main : Qubit[1] = " + two), "size");
  EXPECT_EQ(faultOf("def f(a: Qubit[n], b: Qubit[n]) = a ++ b def main = f([], " + two + ")"), "size");
  EXPECT_EQ(faultOf("def f(g: Nat[1][h]) = h def main = f([[1], [1, 2]])"), "size");
  EXPECT_EQ(faultOf("def f(c: Circ(Qubit[2] * Qubit, List Qubit * Qubit)) = 1 def main = f(MCX(3))"), "size");
  EXPECT_EQ(faultOf("def main = { for (xs: Nat[1]) in [[1], []] {} }"), "size");
  EXPECT_EQ(faultOf("def main(qs: List Qubit) : Qubit[len(qs)] = reverse(qs)", at({2})), "none");
}

TEST(Sizes, BindUnlessTheNameIsTheUsers) {
  EXPECT_EQ(valueOf("let (x :: _, ys): Nat[T] * Nat[m] = ([5, 6], [7]) in 100*x + 10*T + m"), 521);
  EXPECT_THAT(parametersOf("def n = 3 def f(k: Nat)(a: Qubit[n], b: Qubit[k], c: Qubit[m]) = (a, b, c)"),
              ElementsAre("k", "m"));
}

TEST(Types, AreWrittenAsAUserWould) {
  EXPECT_EQ(typeOf("def f(qs: Qubit[n]) = qs"), "Qubit[n] -o List Qubit");
  EXPECT_EQ(typeOf("def f(w: Nat)(g: (Qubit * Bit)[w][h]) : (Qubit * Bit)[w][h] = g"),
            "Nat -o (Qubit * Bit)[w][h] -o (Qubit * Bit)[w][h]");
  EXPECT_EQ(typeOf("def f = λg. lift λq. force g (force g q)"), "!(a -o a) -o !(a -o a)");
  EXPECT_EQ(typeOf("def f(x: a)() = \\y. Left((x, y), 2, 2*pi)"),
            "a -o Unit -o b -o (a * b) * Nat * Real + c");
  EXPECT_EQ(typeOf("gate f(n: Nat) : Circ(Qubit[n], Unit)"), "Nat -o Circ(Qubit[n], Unit)");
}

TEST(Types, OfADefinitionAreNewAtEachUse) {
  EXPECT_EQ(typeOf("def f = (id(1), id(Init0())) def id(x: a) = x"), "Nat * Qubit");
  EXPECT_EQ(typeOf("def f(n: Nat)(x: !a) : Nat = if n == 0 then 0 else f(n - 1)(lift x)"),
            "Nat -o !a -o Nat");
}

TEST(Definitions, KnowWhetherTheyAreRecursiveAndWhereTheirBodyRuns) {
  const Program program = loadText("def a(x: Nat)(y: Nat) : Nat = b def b : Nat = a(1)(2) def c = a");
  const core::Definition& a = *program.find("a");
  EXPECT_TRUE(a.recursive && program.find("b")->recursive);
  EXPECT_FALSE(program.find("c")->recursive);
  const auto inner = [](const core::Function* function) {
    return std::get<core::term::Closure>(function->body->node).function;
  };
  EXPECT_EQ(inner(a.function)->completes, nullptr);
  EXPECT_EQ(inner(inner(a.function))->completes, &a);
  EXPECT_EQ(program.find("b")->function->completes, program.find("b"));
}

TEST(StandardLibrary, HasListHelpers) {
  const std::string import = "import \"std/list\"";
  EXPECT_EQ(
      valueOf("fold(lift \\(s, x). 10*s + x)(0, rotate(1)(map(lift \\x. x + 1)(flatten([[0], [1, 2]]))))",
              import),
      231);
}

}  // namespace
}  // namespace pqm::test
