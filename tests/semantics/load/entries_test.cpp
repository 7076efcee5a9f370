// The inputs that are made up for a definition.

#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Entries, NameTheirParameters) {
  EXPECT_THAT(parametersOf("def f(fast: Bool, angle: Real)(xs: List Nat, qs: Qubit[n]) = qs"),
              ElementsAre("fast", "angle", "xs_len", "n"));
  EXPECT_THAT(parametersOf("def f(n: Nat)(n: Nat)(_: Nat)(p: Nat * Bool) = 1"),
              ElementsAre("n", "n_2", "arg3", "p_1", "p_2"));
  EXPECT_THAT(parametersOf("def f = lift \\k. \\(qs: Qubit[n]). (k + 1, qs)"), ElementsAre("k", "n"));
  EXPECT_THAT(parametersOf("def f(c: Circ(Qubit[n], Unit)) = c"),
              ElementsAre("c_qubits", "c_bits", "c_width", "c_gates", "c_t_count", "c_toffoli_count",
                          "c_measurements", "c_rotations", "c_depth", "c_t_depth", "n"));
}

TEST(Entries, AreAppliedUntilNoFunctionIsLeft) {
  EXPECT_EQ(runSource("def main = lift \\q. \\p. CNOT(H(q), p)")["gates"], 2);
}

TEST(Entries, AssumeWhatTheyRequire) {
  const std::string source =
      "def main(k: Nat, a: List Qubit, b: Qubit[len(a) + k]) requires (k > 0 || false) -- why\n && len(b)  > "
      "2 = (a, b)";
  EXPECT_THAT(loadText(source).find("main")->entry->requirements,
              ElementsAre("k > 0 || false", "len(b) > 2"));
  EXPECT_EQ(runSource(source, at({1, 2}))["qubits"], 5);
  EXPECT_EQ(runSource(source, at({1, 1}))->ending, RunResult::Ending::OutsideDomain);
}

TEST(Entries, SayWhyTheirInputsCannotBeMadeUp) {
  const auto why = [](std::string_view source) { return loadText(source).find("f")->whyNoEntry; };
  EXPECT_THAT(why("def f(g: !(Qubit -o Qubit)) = g"), HasSubstr("`g`, of type `!(Qubit -o Qubit)`, is code"));
  EXPECT_THAT(why("def f(n: Nat) = \\x. x"), HasSubstr("any type"));
  EXPECT_THAT(why("def f(s: Nat + Bool) = s"), HasSubstr("sum"));
  EXPECT_THAT(why("def f(cs: List Circ(Qubit, Qubit)) = cs"), HasSubstr("one of a list"));
  EXPECT_THAT(why("def f = let m = 2 in \\(qs: Qubit[m]). qs"), HasSubstr("depends on `m`"));
}

}  // namespace
}  // namespace pqm::test
