// How bounds are written: as budgets that can be pasted back, on the terminal, and in LaTeX.

#include <algorithm>

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {

namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

std::string programCosting(const std::string& parameters, const std::string& count,
                           const std::string& before = {}) {
  return onAQubit(parameters, before + " for _ in 0..(" + count + ") { T(q); }");
}

json gateBoundOf(const std::string& source) {
  return boundIn(invokeOn(source, {"--metrics", "gates"}), "gates");
}

/// The bound on gates, which must also be proved as an `==` budget of the same program.
std::string pastedBoundOf(const std::string& source) {
  std::string bound = gateBoundOf(source)["bound"];
  const Answer pasted = analyzeFor(source, {"gates == " + bound});
  EXPECT_EQ(pasted.exitCode, 0) << bound << pasted.out;
  return bound;
}

std::string gateReportOf(const std::string& source, const char* format) {
  const Answer answer = invoke({"-", "--from", "pqm", "--metrics", "gates", "--format", format}, source);
  EXPECT_EQ(answer.exitCode, 0) << answer.out << answer.err;
  return answer.out;
}

std::string programWithBlocks() {
  return programCosting("n: Nat, m: Nat, w: Nat", "blocks^3*n + blocks^2*m + blocks*w + isqrt(blocks)",
                        "let blocks = cdiv(3*n + 5*m + 7, w + 1);");
}

TEST(WrittenBounds, KeepAProductOfRoundedQuotients) {
  EXPECT_EQ(pastedBoundOf(
                onAQubit("n: Nat, m: Nat, w: Nat", "for _ in 0..cdiv(n, w)*cdiv(m, w) { T(q); }", "w >= 1")),
            "cdiv(n, w)*cdiv(m, w)");
}

TEST(WrittenBounds, NameAPartThatTheyRepeat) {
  const std::string part = "cdiv(3*n + 5*m + 7, w + 1)";
  const std::string bound = pastedBoundOf(
      programCosting("n: Nat, m: Nat, w: Nat", part + "^3*n + " + part + "^2*m + isqrt(" + part + ")"));
  EXPECT_THAT(bound, StartsWith("let "));
  EXPECT_THAT(bound, HasSubstr(part));
  EXPECT_EQ(bound.find(part), bound.rfind(part)) << bound;
}

TEST(WrittenBounds, GiveAPartNoNameThatAParameterHas) {
  const std::string part = "cdiv(3*u + 5*v + 7, w + 1)";
  EXPECT_THAT(pastedBoundOf(programCosting("u: Nat, v: Nat, w: Nat",
                                           part + "^3*u + " + part + "^2*v + isqrt(" + part + ")")),
              StartsWith("let "));
}

TEST(WrittenBounds, UseTheProgramsOwnNameForAPart) {
  EXPECT_THAT(pastedBoundOf(programWithBlocks()), StartsWith("let blocks = cdiv(3*n + 5*m + 7, w + 1) in "));
  EXPECT_THAT(gateReportOf(programWithBlocks(), "text"),
              HasSubstr("where blocks = cdiv(3*n + 5*m + 7, w + 1)"));
}

TEST(WrittenBounds, AvoidFunctionsThatTheProgramRedefines) {
  const std::string quotient =
      "def cdiv(a: Nat, b: Nat) = a*b\n" +
      onAQubit("n: Nat, w: Nat", "for _ in 0..n*((n + w - 1)/w) { T(q); }", "w >= 1");
  EXPECT_THAT(pastedBoundOf(quotient), Not(HasSubstr("cdiv")));

  // A bound that called `popcount` would run as the one below, and give another number.
  const std::string own = "def popcount(x: Nat) = 7*x\n";
  const std::string bound =
      gateBoundOf(own + onAQubit("n: Nat", "for i in 0..log2(n) { for _ in 0..n/2^(i + 1) { T(q); } }",
                                 "n >= 1"))["bound"];
  const Answer run = invokeOn(own + programCosting("n: Nat", bound), {"run", "--param", "n=45"});
  EXPECT_EQ(boundIn(run, "gates")["value"], 22 + 11 + 5 + 2 + 1) << bound;
}

TEST(WrittenBounds, PasteBackWithAParameterCalledSum) {
  EXPECT_THAT(pastedBoundOf(onAQubit("sum: Nat", "for i in 0..sum { for _ in 0..gcd(i, sum) { T(q); } }")),
              HasSubstr("gcd("));
  EXPECT_EQ(pastedBoundOf(onAQubit("sum: Nat", "for i in 0..sum { for _ in 0..i { T(q); } }")),
            "sum*(sum - 1)/2");
}

TEST(WrittenBounds, ListRunsOfEqualCasesAsOneChain) {
  EXPECT_EQ(pastedBoundOf(programCosting("n: Nat", "if n < 8 then small[n] else n*n",
                                         "let small = [4, 4, 4, 4, 9, 9, 9, 9];")),
            "if n >= 8 then n^2 else if n >= 4 then 9 else 4");
}

TEST(LeadingTerms, AreThoseThatGrowFastest) {
  EXPECT_EQ(gateBoundOf(programCosting("n: Nat", "3*n*n + 5*n + 2"))["leading"], "3*n^2");
  EXPECT_EQ(gateBoundOf(programCosting("n: Nat", "n*log2(n + 1) + 4*n"))["leading"], "n*log2(n)");
  EXPECT_EQ(gateBoundOf(programCosting("n: Nat, m: Nat", "n + m + 1"))["leading"], "n + m");
}

TEST(LeadingTerms, AreLeftOutWhereTheyAreTheWholeBoundOrThereAreNone) {
  for (const char* count : {"3*n*n", "n % 5", "n*(n % 2) + 1"}) {
    const json bound = gateBoundOf(programCosting("n: Nat", count));
    EXPECT_EQ(bound["kind"], "exact");
    EXPECT_FALSE(bound.contains("leading")) << bound;
  }
}

TEST(LongBounds, AreWrappedOnTheTerminal) {
  std::string count = "0";
  for (const char* i : {"2", "3", "4", "5", "6", "7"})
    count += std::string(" + cdiv(") + i + "*n + m, window + " + i + ")*isqrt(width + " + i + "*m)";
  const std::string report =
      gateReportOf(programCosting("n: Nat, m: Nat, width: Nat, window: Nat", count), "text");
  std::istringstream lines(report);
  for (std::string line; std::getline(lines, line);) EXPECT_LE(line.size(), 120) << line;
  for (const char* term : {"2*n", "3*n", "4*n", "5*n", "6*n", "7*n"}) EXPECT_THAT(report, HasSubstr(term));
}

bool isBalanced(const std::string& latex, std::string_view opening, std::string_view closing) {
  int open = 0;
  for (std::string_view rest = latex; !rest.empty() && open >= 0; rest.remove_prefix(1)) {
    if (rest.starts_with(opening)) ++open;
    if (rest.starts_with(closing)) --open;
  }
  return open == 0;
}

TEST(LatexBounds, AreBalancedAndDefineTheirParts) {
  const std::string latex = gateReportOf(programWithBlocks(), "latex");
  EXPECT_TRUE(isBalanced(latex, "{", "}")) << latex;
  EXPECT_TRUE(isBalanced(latex, "\\left", "\\right")) << latex;
  EXPECT_EQ(std::ranges::count(latex, '$') % 2, 0) << latex;
  EXPECT_THAT(latex,
              HasSubstr(R"(\textit{blocks}} = \left\lceil \frac{3 \, n + 5 \, m + 7}{w + 1} \right\rceil)"));
}

TEST(LatexBounds, KeepTheProgramsNamesAsText) {
  const std::string latex =
      gateReportOf(programCosting("word_size: Nat, input: Nat", "isqrt(word_size) + 2^input"), "latex");
  EXPECT_THAT(latex, HasSubstr(R"(\sqrt{\mbox{\textit{word\_size}}})"));
  EXPECT_THAT(latex, HasSubstr(R"(\textit{input})"));
  EXPECT_THAT(latex, Not(HasSubstr(R"(\input)")));
}

}  // namespace

}  // namespace pqm::cli_test
