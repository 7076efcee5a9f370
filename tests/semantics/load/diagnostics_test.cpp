// One small program for each way in which the names, types or linearity of `.pqm` can be wrong.

#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

// clang-format off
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
      {"def f(qs: List Qubit) : Qubit[n] = qs", "only in a pattern's type"},
      {"def f = { x = 1; }", "`let x = ...;`"},
      {"def table = [1]\ndef f = { table[0] = 2; }", "only a local variable", 2},
      {"def f = 1\nbudget ff { gates <= 1 }", "did you mean `f`?", 2},
      {"def f = 1\nbudget f { qbits <= 1 }", "did you mean `qubits`?", 2},
      {"def f = 1\nbudget f { cost <= 1 }", "the metrics are qubits,", 2},
      {"def f = 1\nbudget f { length <= 1 }", "the metrics are qubits,", 2},
      {"def f = 1\nbudget f { CX <= 1 }", "did you mean `CNOT`?", 2},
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
  EXPECT_THAT(linesWithErrors("def user = clones(Init0()) + 1\n"
                              "def drops(q: Qubit) = 1\n"
                              "def clones(q: Qubit) = (q, q, q)\n"
                              "def misspells = Int0()\n"),
              testing::ElementsAre(2, 3, 4));
}

TEST(Diagnostics, ANewGateThatLooksLikeATypoIsAWarning) {
  const Program program = loadText("gate G : Circ(Qubit, Qubit) costs { Tofoli = 1, Braid = 2 }");
  EXPECT_FALSE(program.hasErrors());
  ASSERT_EQ(program.diagnostics().size(), 1U);
  EXPECT_THAT(firstComplaint(program), testing::HasSubstr("did you mean `Toffoli`?"));
}

}  // namespace
}  // namespace pqm::test
