// One small program for each way in which `.pqm` text can be wrong.

#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

// clang-format off
TEST(Diagnostics, OfCharacters) {
  expectRejected(Code::Syntax, {
      {"# a comment", "a comment starts with `--`"},
      {"def f = true & false", "`&&`"},
      {"def f = true | false", "`||`"},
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

std::vector<std::uint32_t> linesWithErrors(std::string_view source, Language language = Language::Pqm) {
  const Program program = loadText(source, language);
  std::vector<std::uint32_t> lines;
  lines.reserve(program.diagnostics().size());
  for (const Diagnostic& diagnostic : program.diagnostics()) lines.push_back(diagnostic.span.start().line);
  return lines;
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
      {"def f = 1 << 3", "no shifts"},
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
      {"def f = [i for i in 0..3 if true]", "no filter"},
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
      {"def f(n: Nat) = { while n > 0 { n = n - 1; } }", "no `while`"},
      {"def f = { for (i = 0; i < 3; i++) {} }", "expected `)`"},
      {"def f = { for i = 0..3 {} }", "`for i in 0..n"},
      {"def f = { if true {}; else {} }", "has no `if`"},
  });
}

TEST(Diagnostics, OfNames) {
  expectRejected(Code::Name, {
      {"def f(target: Qubit) =\n H(traget)", "did you mean `target`?", 2},
      {"def f(a: Qubit, b: Qubit) = CX(a, b)", "`CNOT`"},
      {"def f(q: Qubit) = { return q; }", "no `return`"},
      {"def f = _", "patterns only"},
      {"def f(q: Qbit) = q", "did you mean `Qubit`?"},
      {"def f(n: Int) = n", "`Nat`"},
      {"def f = 1\ndef f = 2", "defined twice", 2},
      {"def f(a: Nat, a: Nat) = a", "bound twice"},
      {"def f(g: Qubit[w][h]) = g", "only the outer size"},
      {"def f(qs: List Qubit) : Qubit[n] = qs", "only in a pattern's type"},
      {"def f = { x = 1; }", "`let x = ...;`"},
      {"def table = [1]\ndef f = { table[0] = 2; }", "only a local variable", 2},
      {"def f = 1\nbudget ff { gates <= 1 }", "did you mean `f`?", 2},
      {"def f = 1\nbudget f { qbits <= 1 }", "did you mean `qubits`?", 2},
      {"def f = 1\nbudget f { cost <= 1 }", "the metrics are qubits,", 2},
      {"def f = 1\nbudget f { Tofoli <= 1 }", "did you mean `Toffoli`?", 2},
      {"def f = 1\nbudget f { Init0 <= 1 }", "not counted", 2},
      {"def f = 1\nbudget f { IfX <= 1 }", "counted as `X`", 2},
      {"def f(qs: Qubit[n]) = qs\nbudget f { gates <= m }", "parameters are `n`", 2},
      {"gate G : Circ(Qubit, Qubit) costs { ancilas = 1 }", "did you mean `ancillas`?"},
      {"gate G : Circ(Qubit, Qubit) costs { t_count = 1 }", "list gates by name"},
      {"gate G : Circ(Qubit, Qubit) costs { T = 1, T = 2 }", "listed twice"},
      {"metric m = T\nmetric m = H", "defined twice", 2},
      {"metric a = b\nmetric b = a", "in terms of itself"},
  });
}

TEST(Diagnostics, OfTypes) {
  expectRejected(Code::Type, {
      {"def f(q: Qubit) =\n H(Meas(q))", "`H` takes `Qubit`, but is given `Bit`", 2},
      {"def f = H(Init0)", "`Init0()`"},
      {"def f(qs: Qubit[n]) = H(qs)", "take one element"},
      {"def f(q: Qubit) : List Qubit = q", "`[q]`"},
      {"def f(a: Qubit, b: Qubit) = CR(2, a, b)", "separate brackets"},
      {"def f(n: Nat) = Rz(n)", "`real(...)`"},
      {"def f(n: Nat) = n * pi", "`real(...)`"},
      {"def f(n: Nat) = -n", "`-real(n)`"},
      {"def f = pi < 4", "never compared"},
      {"def f = pi == pi", "compare `Nat`s or `Bool`s"},
      {"def f = true + 1", "expected a number"},
      {"def f = 1 < 2 < 3", "do not chain"},
      {"def f(n: Nat) = if n then 1 else 2", "`n != 0`"},
      {"def f(b: Bit) = if b then 1 else 2", "`dynlift(b)`"},
      {"def f(q: Qubit) = if q then 1 else 2", "`dynlift(Meas(q))`"},
      {"def f(q: Qubit) = dynlift(q)", "measure it"},
      {"def f(xs: List Nat) = 0..xs", "`len(xs)`"},
      {"def f(q: qubit) = H(q)", "type variable"},
      {"def f(q: Qubit) : Qubit = { H(q); }", "no `;` after it"},
      {"def f = box[Qubit] (\\q. H(q))", "put `lift` before it"},
      {"def f = box[Qubit] (lift H)", "a circuit is not a function"},
      {"def f = inverse(\\q. H(q))", "with `box`"},
      {"def f(q: !Qubit) = H(q)", "put `force` before it"},
      {"def f(g: !(Nat -o Nat)) = g(1)", "`force g`"},
      {"def g = 1\ndef f = force g", "no `force`", 2},
      {"def f(q: Qubit) = apply(R, q)", "needs a circuit"},
      {"def f(n: Nat) = 2n", "`2*n`"},
      {"def f(xs: List Nat) = xs(0)", "square brackets"},
      {"def f(xs: List Nat) = reverse(xs)[0]", "only a name can be indexed"},
      {"def f(q: Qubit) = {\n H(q)\n T(q);\n q }", "missing at the end of line 2", 2},
      {"def f(q: Qubit) = { H(q) T(q); q }", "`;` missing before `T`"},
      {"def f = sum[1]", "put a space"},
      {"def f = lift len", "apply it to a variable"},
      {"def f = \\x. force x x", "contain itself"},
      {"def f(n: Nat) = f(n)", "must state its result's type"},
      {"def f(n: Nat) = { for i in n {} }", "`0..n`"},
      {"def f(p: Qubit * Qubit) = let (a, b, c) = p in a", "cannot match"},
      {"def f = let () = 1 in 1", "cannot match"},
      {"def f = case true { (n: Nat) => n }", "this states `Nat`"},
      {"metric m = depth + T", "not a count of gates"},
      {"def f(x: a) = x\nbudget f { gates <= 1 }", "cannot be an entry", 2},
      {"def f(n: Nat) = n\nbudget f when n { gates <= 1 }", "expected `Bool`", 2},
  });
}

TEST(Diagnostics, OfWireTypesAndSizes) {
  expectRejected(Code::Type, {
      {"def f(c: Circ(Nat, Qubit)) = c", "not a type of wires"},
      {"def f = box[Qubit] (lift \\q. (q, 1))", "not a type of wires"},
      {"def f = box[Nat] (lift \\q. q)", "not a type of wires"},
      {"def f = box[List Qubit] (lift \\q. q)", "a size on every list"},
      {"def f(g: !(a -o a)) = box[a] g", "`adjoint(f)`"},
      {"def undo(g: !(a -o a))(x: a) = adjoint(g)(x)\ndef f = undo(lift \\n. n)(1)", "a circuit takes", 2},
      {"def f = adjoint(lift \\(n: Nat). n)", "not a type of wires"},
      {"def f(n: Nat) : Nat = g(n)\ndef g(x: a) : a = let n = f(1) in adjoint(lift \\y. y)(x)", "type of wires"},
      {"def f(n: Nat, g: !(Qubit[n] -o Bit)) = g", "cannot stand under"},
      {"def h(q: Qubit) = H(q)\ndef f(qs: Qubit[h]) = qs", "names a definition", 2},
      {"gate G : Qubit -o Qubit", "is a circuit"},
      {"gate G : Circ(List Qubit, Unit)", "a size on every list"},
  });
}

TEST(Diagnostics, OfStatementTypes) {
  expectRejected(Code::Type, {
      {"def f(q: Qubit) = { Meas(q); }", "cannot work in place"},
      {"def f = { H(Init0()); }", "`Init0()` is not a place"},
      {"def f(q: Qubit) = { q; }", "leave out the `;`"},
      {"def g(k: Nat, q: Qubit) = q\ndef f(q: Qubit) = { g(3, q); q }", "`g(3)(q);`", 2},
      {"def g(k: Nat, q: Qubit) = q\ndef f(n: Nat, q: Qubit) = { g(n, q); q }", "`g(n)(q);`", 2},
      {"def f = { R(3); }", "still waits for an argument"},
      {"def f(c: Bool, q: Qubit) = { if c { H(q) } q }", "`H(q);`"},
      {"def f(c: Bool) = { if c { 1 } else { 2 } }", "`if c then a else b`"},
      {"def f(q: Qubit) = { q = Meas(q); q }", "`let` makes a new variable"},
  });
}

TEST(Diagnostics, OfNamesThatTheStandardLibraryHas) {
  expectRejected(Code::Name, {
      {"def f(qs: Qubit[n]) = qft(qs)", "add `import \"std/fourier\"`"},
      {"import \"std/fourier\" def f = zeros(2)", "add `import \"std/register\"`"},
      {"def f(q: Qubit) = measure(q)", "`import \"std/register\"`; otherwise, did you mean `Meas`?"},
  });
  // A helper of the library, and a parameter of one of its definitions.
  for (const char* source : {"def f = _phases", "def f = order"})
    EXPECT_THAT(firstComplaint(loadText(source)), testing::Not(testing::HasSubstr("import")));
}

TEST(Diagnostics, OfLinearValues) {
  expectRejected(Code::Linearity, {
      {"def f(q: Qubit) =\n (q,\n q)", "first used here", 3},
      {"def f(qs: List Qubit) = qs ++ qs", "`f(qs);`"},
      {"def f = let g = \\n. n + 1 in g(g(1))", "`lift`"},
      {"def f = \\x. (x, x)", "cannot be copied"},
      {"def f(q: Qubit) = ()", "never used"},
      {"def f(b: Bit) = ()", "`CDiscard`"},
      {"def f(x: a) = ()", "cannot be dropped"},
      {"def f = { let q = Init0();\n H(q); }", "left over"},
      {"def f(q: Qubit) = { H(q); }", "`q`, of type `Qubit`, is lost"},
      {"def f(qs: Qubit[n]) = { for q in qs { H(q); } }", "is lost at the end of the block | end the block with `qs`"},
      {"def f(a: Qubit, b: Qubit) = { CNOT(b, a); }", "end the block with `(a, b)`"},
      {"def f(a: Qubit, b: Qubit) = { CNOT(a, b); b }", "end the block with `(a, ...)`"},
      {"def f(_: Qubit) = ()", "`_` would lose"},
      {"def f(q: Qubit) = lift q", "a `lift` cannot use it"},
      {"def f(qs: List Qubit) = (lift len(qs), qs)", "take the length beforehand"},
      {"def f(q: Qubit) = [q for _ in 0..1]", "comprehension"},
      {"def f(b: Bit) requires dynlift(b) = ()", "`requires` cannot use it"},
      {"def f(qs: List Qubit) = (qs, len(qs))", "no length any more"},
      {"def f(qs: List Qubit) = len(reverse(qs))", "takes a variable"},
      {"def f(qs: List Qubit) = (\\(). len(qs), qs)", "must also use it up"},
      {"def f(qs: List Qubit) = (qs[0], qs)", "would copy"},
      {"def f(c: Bool, q: Qubit) = if c then Discard(q) else ()", "in one arm"},
      {"def f(c: Bool, b: Bit) = c && dynlift(b)", "in one arm"},
      {"def f(xs: List Nat, q: Qubit) = case xs { [] => (), [_] => Discard(q), _ => Discard(q) }", "in one arm"},
  });
}

TEST(Diagnostics, OfLinearStatements) {
  expectRejected(Code::Linearity, {
      {"def f(q: Qubit) = { q = Init0(); q }", "still has a value"},
      {"def f(q: Qubit) = { CNOT(q, q); q }", "takes `q` twice"},
      {"def f(qs: Qubit[n]) = { MCX(n)(qs, qs[0]); qs }", "takes `qs` twice"},
      {"def f(qs: Qubit[n]) = { qs[0] = H(qs[0]); qs }", "`H(qs[0]);`"},
      {"def f(c: Bool, q: Qubit) = { if c then { H(q); } else { T(q); }; q }", "`for` or `if` statement"},
      {"def f(c: Bool, q: Qubit) = { Discard(q); if c { q = Init0(); } }", "gets a value in one arm"},
      {"def f(q: Qubit) = { for _ in 0..2 { Discard(q); } }", "next iteration would not have it"},
      {"def f(q: Qubit) = { Discard(q); for _ in 0..2 { q = Init0(); } q }", "next iteration would lose"},
      {"def f(qs: Qubit[n]) = { for q in qs { CNOT(qs[0], q); } qs }", "the loop that walks it"},
      {"def f(qs: Qubit[n]) = { for q in qs { qs = []; } qs }", "cannot be rebound"},
      {"def f(a: Qubit, b: Qubit) = { for q in [a, b] { H(q); } (a, b) }", "no place to go back to"},
      {"def f(a: Qubit[n], b: Qubit[n]) = { for (x, y) in zip(a, b) { Discard(x); } b }", "leaves `y` over"},
      {"def f(qs: Qubit[n]) = { for q in qs[0..1] { Discard(q); } qs }", "only part of a list"},
      {"def f(qs: Qubit[n]) = { for q in qs { Discard(q); } qs }", "used again"},
  });
}
// clang-format on

TEST(Diagnostics, ACloneIsShownAtItsSecondUseWithANoteAtItsFirst) {
  const Program program = loadText("def f(θ: Qubit) = CNOT(θ, θ)");
  const Diagnostic& clone = program.diagnostics().at(0);
  EXPECT_EQ(clone.span.start().column, 27U);
  EXPECT_EQ(clone.notes.at(0).span.start().column, 24U);
}

TEST(Diagnostics, EachBrokenDefinitionGetsOneInSourceOrder) {
  const Program program = loadText(
      "def user = clones(Init0()) + 1\n"
      "def drops(q: Qubit) = 1\n"
      "def clones(q: Qubit) = (q, q, q)\n"
      "def misspells = Int0()\n");
  std::vector<std::uint32_t> lines;
  for (const Diagnostic& diagnostic : program.diagnostics()) lines.push_back(diagnostic.span.start().line);
  EXPECT_THAT(lines, testing::ElementsAre(2, 3, 4));
}

TEST(Diagnostics, ANewGateThatLooksLikeATypoIsAWarning) {
  const Program program = loadText("gate G : Circ(Qubit, Qubit) costs { Tofoli = 1, Braid = 2 }");
  EXPECT_FALSE(program.hasErrors());
  ASSERT_EQ(program.diagnostics().size(), 1U);
  EXPECT_THAT(firstComplaint(program), testing::HasSubstr("did you mean `Toffoli`?"));
}

}  // namespace
}  // namespace pqm::test
