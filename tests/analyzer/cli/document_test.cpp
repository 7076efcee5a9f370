// The report as Markdown and as HTML.

#include <regex>

#include "analyzer/formats/axis.hpp"
#include "tests/analyzer/cli/formats.hpp"

namespace pqm::cli_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

TEST_F(Formats, MarkdownHasTheVerdictsBoundsAndBreakdown) {
  const std::string page = render("markdown", kTwoParts).out;
  EXPECT_THAT(page, StartsWith("## pqm-analyze: ❌ failed\n"));
  EXPECT_THAT(page, HasSubstr("| budget | ❌ refuted | `gates <= 5*n`; at n = 5 the cost is 30"));
  EXPECT_THAT(page, HasSubstr("| `T` | exact | `n^2` |"));
  EXPECT_THAT(page, HasSubstr("loop | 83% | 25 | 25 | `n^2` | `src/a.pqm:1` |"));
}

TEST_F(Formats, UsersTextStaysText) {
  const std::string file = write("<img src=x>`|[a](b).pqm",
                                 "def main(n: Nat)(q: Qubit) requires n < 1 || n > 2 = H(q)\n"
                                 "budget main when n < 1 || n > 3 { gates <= 0 } -- ``` </pre><script>");
  const std::string markdown = invoke({file, "--format", "markdown"}).out;
  EXPECT_THAT(markdown, HasSubstr("in `` <img src=x>`|[a](b).pqm ``"));
  EXPECT_THAT(markdown, HasSubstr("(`` <img src=x>`|[a](b).pqm:1 ``)"));
  EXPECT_THAT(markdown, HasSubstr("`gates <= 0 when n < 1 \\|\\| n > 3`"));
  EXPECT_THAT(markdown, HasSubstr("````text\n"));
  const std::string html = invoke({file, "--format", "html"}).out;
  EXPECT_THAT(html, HasSubstr("&lt;/pre&gt;&lt;script&gt;"));
  EXPECT_THAT(html, Not(testing::ContainsRegex("<script|<img")));
}

TEST_F(Formats, MarkdownQuotesAFileNameWithBackticksWhole) {
  EXPECT_THAT(invoke({write("a.pqm", "import \"`b``.pqm\""), "--format", "markdown"}).out,
              testing::ContainsRegex("``` `b``\\.pqm ```"));
  EXPECT_THAT(invoke({kQft, "--baseline", "x`y.json", "--format", "html"}).out,
              HasSubstr("<code>x`y.json</code>"));
}

TEST_F(Formats, MarkdownMentionsNobody) {
  for (const std::string name : {"@octocat", "#12", ":tada:"}) {
    const std::string page = invoke({write(name + ".pqm", kTwoParts), "--format", "markdown"}).out;
    const std::string prose = std::regex_replace(page, std::regex("`[^`\n]*`"), "");
    EXPECT_THAT(page, HasSubstr(name));
    EXPECT_THAT(prose, Not(HasSubstr(name)));
  }
}

TEST_F(Formats, HtmlHeadingsNameTheParameters) {
  const std::string page = render("html", hadamards("n*k", "main(n: Nat, k: Nat)(q: Qubit)")).out;
  EXPECT_THAT(page, HasSubstr("<h2><code>main</code> (n, k)</h2>"));
  EXPECT_THAT(page, HasSubstr("<code>gates</code> against <code>n</code> at k = "));
}

TEST_F(Formats, MarkdownFitsAJobSummary) {
  std::string source;
  for (int i = 0; i < 40; ++i) source += "def e" + std::to_string(i) + std::string(15'000, 'x') + " = ()\n";
  const std::string page = render("markdown", source).out;
  EXPECT_LT(page.size(), std::size_t{1} << 20U);
  EXPECT_THAT(page, HasSubstr("too long for a job summary"));
}

TEST_F(Formats, HtmlPlotsMeasuredRunsAgainstTheBudgetAndDrawsTheCircuit) {
  const std::string page = render("html", kTwoParts).out;
  EXPECT_THAT(page, HasSubstr("budget <code>5*n</code>"));
  EXPECT_THAT(page, HasSubstr("<title>110 at n = 10</title>"));
  EXPECT_THAT(page, HasSubstr("witness: 30 at n = 5"));
  EXPECT_THAT(page, HasSubstr("<title>main at n = 4</title>"));
  EXPECT_THAT(render("html", hadamards("2^n"), {"--param", "n=5000"}).out, HasSubstr("log scale"));
  EXPECT_THAT(render("html", hadamards("10^9")).out, HasSubstr("None is drawn"));
}

TEST(Axes, HaveRoundTicksAtAnyMagnitude) {
  using document::Axis;
  EXPECT_THAT(Axis::roundedUp(0).ticks(), ElementsAre(0, 1));
  EXPECT_THAT(Axis::roundedUp(73).ticks(), ElementsAre(0, 20, 40, 60, 80));
  EXPECT_THAT(Axis::linear(3, 15).ticks(), ElementsAre(5, 10, 15));
  EXPECT_THAT(Axis::logarithmic(999).ticks(), ElementsAre(0, 10, 100, 1000));
  const mpz_class huge = mpz_class(1) << 5000;
  EXPECT_EQ(Axis::linear(0, 4 * huge).positionOf(huge), 0.25);
  EXPECT_EQ(document::abbreviated(huge), "1.41e1505");
}

}  // namespace
}  // namespace pqm::cli_test
