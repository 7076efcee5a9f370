// One small program for each way in which `.pqm` can be mistyped or break its grammar.

#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

// clang-format off
TEST(Diagnostics, OfCharacters) {
  expectRejected(Code::Syntax, {
      {"# a comment", "a comment starts with `--`"},
      {"def f = 2 – 1", "typeset dash"},
      {"import “a.pqm”", "plain double quotes"},
      {"def f(n: Nat) = n²", "`n^2`"},
      {"def f = 1 ≠ 2", "U+2260"},
      {"def f = \x01", "U+0001"},
      {"def f = H @0", "`.pq`"},
      {"import \"a.pqm\ndef f = 1", "no closing"},
      {"\x1B[32mdef f = 1", "colour codes"},
      {"```pqm\ndef f = 1\n```", "Markdown"},
      {"def f = Î»x. x", "opened as Windows-1252"},
      {"def f = 1\n<<<<<<< HEAD\ndef g = 2", "merge conflict", 2},
  });
  expectRejected(Code::Name, {
      {"def f(q: Qubit) = \u041D(q)", "(U+041D) only looks like a Latin letter"},
      {"def f(n: Nat) = \U0001D45B", "typeset letter"},
      {"def f(\u00E9: Nat) = e\u0301", "accent is a separate character"},
      {"def f = 1 budget f { \u0422 <= 1 }", "only looks like"},
      {"def f(сорт: Nat) = сотр", "did you mean `сорт`?"},
  });
}

TEST(Diagnostics, OfNumerals) {
  expectRejected(Code::Syntax, {
      {"def f = 1_000", "no `_` between its digits"},
      {"def f = 1,000", "no `,` between its digits"},
      {"def f = 1 budget f { gates <= 1,000 }", "no `,` between its digits"},
  });
  expectRejected(Code::Type, {
      {"def f = 1 budget f { gates <= 1e6 }", "`10^6`"},
      {"def f(n: Nat) = 1 budget f { gates <= 1.5*n }", "`3*n/2`"},
      {"def f(n: Nat) = 1 budget f { gates <= n*1.5 }", "`3*n/2`"},
  });
}

TEST(Diagnostics, OfSyntaxComeOneForEachItem) {
  using testing::ElementsAre;
  EXPECT_THAT(linesWithErrors("def a = 1 + * # ,\ndef b = a\ndef c = 2 # 3\nmetric m = \"T\nbudget b { gates < 1 }"),
              ElementsAre(1, 3, 4, 5));
  EXPECT_THAT(linesWithErrors("def a = {\ndef b = (\ndef"), ElementsAre(2, 3, 3));
  EXPECT_THAT(linesWithErrors("def a = {\n  let gate = 1;\n  gate + 1\n}\ndef b = a"), ElementsAre(2));
  EXPECT_THAT(linesWithErrors("OPENQASM 2.0;\ngate g a { h a; }\ngate k a { g a; }"), ElementsAre(1));
  EXPECT_THAT(linesWithErrors("f :: !(Qubit -o)\nf q = q\ng = ())\nh :: !()\nh = #", Language::Pq),
              ElementsAre(1, 3, 5));
  std::string many;
  for (int i = 0; i < 50; ++i) many += "def\n";
  EXPECT_EQ(linesWithErrors(many).size(), 20U);
}

TEST(Diagnostics, OfItemSyntax) {
  expectRejected(Code::Syntax, {
      {"fn f() = 1", "a definition looks like"},
      {"let n = 1", "`def name = ...`"},
      {"def f = 1;", "no `;`"},
      {"f :: !Qubit", "QuRA"},
      {"OPENQASM 2.0;", "`.qasm`"},
      {"def gate = 1", "reserved word"},
      {"def f q = q", "parameters go in brackets"},
      {"def f(q) = q", "needs a type"},
      {"def f(q: Qubit) { q }", "expected `=`"},
      {"def f(q: Qubit) -> Qubit = q", "`:` before a result type"},
      {"import adder", "a path in quotes"},
      {"import adder from \"adder.pqm\"", "only an OpenQASM file"},
      {"gate G = H", "states its type"},
      {"metric m = 0.5*T", "whole weights"},
      {"metric m = T*4", "whole weights"},
      {"def f = 1\nbudget f { gates < 3 }", "`<=` or `==`", 2},
      {"def f = 1\nbudget f { gates <= 3; qubits <= 1 }", "put `,` between", 2},
      {"def f = 1\nbudget f {}", "limits nothing", 2},
  });
}

TEST(Diagnostics, OfTypeAndPatternSyntax) {
  expectRejected(Code::Syntax, {
      {"def f(p: (Qubit, Qubit)) = p", "`Qubit * Qubit`"},
      {"def f(u: ()) = u", "`Unit`"},
      {"def f(qs: Qubit[]) = qs", "`List Qubit`"},
      {"def f(qs: List[Qubit]) = qs", "`List Qubit`"},
      {"def f(c: Circ(Qubit)) = c", "its input and its output"},
      {"def f(n: Nat) = case n { 0 => 1 }", "with `if`"},
  });
}

TEST(Diagnostics, OfExpressionSyntax) {
  expectRejected(Code::Syntax, {
      {"// a comment", "a comment starts with `--`"},
      {"/* a comment */", "a comment starts with `--`"},
      {"def f = 2**3", "`^`"},
      {"def f = 0..=3", "`a..b+1`"},
      {"def f = .5", "`0.5`"},
      {"def f = !true", "`not`"},
      {"def f = (1, 2\ndef g = 1", "to close this `(`", 2},
      {"def f = \\x y. x", "one parameter"},
      {"def f = \\x: Nat. x", "goes in brackets"},
      {"def f = adjoint lift f", "put brackets around an argument"},
      {"def f = force force f", "put brackets around this operand"},
      {"def f(xs: List Nat) = xs.len", "no methods"},
      {"def f = if true { 1 } else { 2 }", "`if c then a else b`"},
      {"def f = if true then 1", "needs an `else`"},
      {"def f(n: Nat) = if n = 1 then 1 else 2", "`==`"},
      {"def f = for i in 0..3 {}", "`for` is a statement"},
      {"def f = case [] {}", "at least one arm"},
      {"def f = case [] { [] => 1; }", "put `,` between the arms"},
      {"def f = box (lift \\q. q)", "states its input"},
      {"def f = apply(CNOT, 1, 2)", "one tuple of wires"},
      {"def f = let x = 1; x", "`let x = e in ...`"},
      {"def f(xs: List Nat) = xs[0..1][0]", "only the last index"},
      {"def f(xs: List Nat) = xs[0:1]", "`xs[a..b]`"},
      {"def f(xs: List Nat) = xs[1..]", "both ends"},
      {"def f(xs: List Nat) = xs[0, 1]", "`g[y][x]`"},
  });
}

TEST(Diagnostics, OfStatementSyntax) {
  expectRejected(Code::Syntax, {
      {"def f = {\n let a = 1\n let b = 2;\n}", "`;` at the end", 2},
      {"def f = { let a = 1;\ndef g = 1", "to close this `{`", 2},
      {"def f = { let mut a = 1; }", "no `mut`"},
      {"def f = { let a, b = (1, 2); }", "brackets around a tuple"},
      {"def f = { let g(x) = x; }", "a local function"},
      {"def f(n: Nat) = { n += 1; }", "`x = x + 1;`"},
      {"def f(n: Nat) = { n + 1 = 2; }", "cannot assign"},
      {"def f = { for (i = 0; i < 3; i++) {} }", "expected `)`"},
      {"def f = { for i = 0..3 {} }", "`for i in 0..n"},
      {"def f = { if true {}; else {} }", "has no `if`"},
  });
}
// clang-format on

}  // namespace
}  // namespace pqm::test
