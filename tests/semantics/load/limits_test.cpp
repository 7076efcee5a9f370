// Text that is too deep or too large is refused, and text that is only long is not.

#include "semantics/source/limits.hpp"

#include <fmt/format.h>

#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

TEST(ReaderLimits, RefuseDeepNestingOfEveryKind) {
  const auto many = [](std::string_view text) { return repeated(text, 20 * kMaxNesting); };
  for (const std::string& source :
       {"def f = " + many("("), "def f = " + many("{"), "def f = 1" + many("+1"), "def f = f" + many(" 1"),
        "def f = " + many("1::") + "[]", "def f = (" + many("1,") + ")", "def f" + many("()") + " = 1",
        "def f(x: Nat" + many("[1]") + ") = x", "def f(x: " + many("!"), "def f = \\" + many("Left "),
        "def f = {" + many("if true {} else ")}) {
    expectError(loadText(source), Code::Limit, "nested");
  }
  expectError(loadText("f = []" + many(":()"), Language::Pq), Code::Limit, "nested");
}

TEST(ReaderLimits, AllowNestingJustBelowThem) {
  const std::size_t depth = kMaxNesting - 10;
  EXPECT_EQ(runSource("def main(q: Qubit) = " + repeated("H(", depth) + "q" + repeated(")", depth))["H"],
            depth);
}

TEST(ReaderLimits, RefuseTypesThatKeepDoubling) {
  expectError(loadText("def f = let x = 1 in " + repeated("let x = (x, x) in ", 60) + "x"), Code::Limit,
              "too large");
  expectError(loadText("def d(x: !a) = lift (force x, force x) def f = " + repeated("d(", 60) + "lift 1" +
                       repeated(")", 60)),
              Code::Limit, "too large");
}

TEST(ReaderLimits, RefuseTypesThatFillTheMemoryOnceOnly) {
  const Program program = loadText("def wide(y: !a) = let x = y in " + repeated("let x = (x, x) in ", 14) +
                                   "x def f = " + repeated("let y = wide in ", 1000) + "1 def g = wide");
  expectError(program, Code::Limit, "too much memory");
  EXPECT_EQ(program.diagnostics().size(), 1U);
}

TEST(ReaderLimits, RefuseMetricsThatKeepGrowing) {
  std::string doubling = "metric m0 = T ";
  std::string lengthening = doubling;
  for (int i = 1; i < 1500; ++i) {
    const std::string next = fmt::format("metric m{} = m{} + ", i, i - 1);
    doubling += next + fmt::format("m{} ", i - 1);
    lengthening += next + fmt::format("G{0} gate G{0} : Circ(Qubit, Qubit) ", i);
  }
  expectError(loadText(doubling), Code::Limit, "weight");
  expectError(loadText(lengthening), Code::Limit, "terms");
}

TEST(ReaderLimits, RefuseVastFilesAndNumbers) {
  expectError(loadText(std::string(kMaxFileBytes + 1, ' ')), Code::Limit, "larger than");
  expectError(loadText("def f = " + std::string(kMaxLiteralDigits + 1, '9')), Code::Limit, "digits");
  expectError(loadText("def f = {" + std::string(kMaxTokens, ';') + "}"), Code::Limit,
              "names, numbers and symbols");
  // The first thing wrong is what is reported, so the rest is never read.
  expectError(loadText("def f = " + std::string(2 * kMaxTokens, '(')), Code::Limit, "nested");
  expectError(loadText("def f = 1e999"), Code::Limit, "too large for a `Real`");
}

TEST(ReaderLimits, LeaveLongFlatProgramsAlone) {
  constexpr std::size_t kLength = 100'000;
  EXPECT_EQ(runSource("def main(q: Qubit) = " + repeated("let q = H(q) in\n", kLength) + "q")["H"], kLength);
  EXPECT_EQ(runSource("def main(q: Qubit) = {" + repeated("H(q);", kLength) + "q }")["H"], kLength);
  std::string chain = "def main(q: Qubit) = f0(q)\n";
  for (int i = 0; i < 20'000; ++i)
    chain += "def f" + std::to_string(i) + "(q: Qubit) = f" + std::to_string(i + 1) + "(H(q))\n";
  EXPECT_EQ(runSource(chain + "def f20000(q: Qubit) = q")["H"], 20'000);
}

}  // namespace
}  // namespace pqm::test
