#include <regex>

#include "analyzer/formats/bartiq_formula.hpp"
#include "tests/analyzer/cli/formats.hpp"

namespace pqm::cli_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST_F(Formats, QrefHasAChildForEachPartWithItsOwnCost) {
  const Answer answer = render("qref", kTwoParts, {"--metrics", "gates"});
  EXPECT_EQ(answer.at("/version"), "v1");
  EXPECT_EQ(answer.at("/program/resources"), json::parse(R"json([
    {"name": "qubits", "type": "qubits", "value": "n + 2"},
    {"name": "gates", "type": "additive", "value": "n*(n + 1)"}])json"));
  EXPECT_EQ(answer.at("/program/children/1/resources/0/value"), "n**2");
  EXPECT_EQ(answer.at("/program/linked_params"),
            json::parse(R"([{"source": "n", "targets": ["main_loop_3.n", "spin_loop_1.n"]}])"));
  EXPECT_THAT(answer.err, HasSubstr("error[budget]"));
  EXPECT_EQ(invoke({kQft, kQft, "--format", "qref"}).at("/program/children/1/name"), "qft_2");
}

TEST(BartiqSyntax, ComparesNoSum) {
  const auto translated = [](const std::string& formula) {
    const std::string text =
        *qref::inBartiqSyntax("let s = sum([i for i in 0..n]) in " + formula, {{"n", "n"}});
    return std::regex_replace(text, std::regex(R"(sum_over\(i, i, 0, n - 1\))"), "S");
  };
  EXPECT_EQ(translated("s - 4"), "(S - 4 + 0 + abs(S - 4 - 0))/2");
  EXPECT_EQ(translated("min(s, n + 1)^2"), "((S + n + 1 - abs(S - (n + 1)))/2)**2");
  for (const char* formula : {"max(1, s)", "if s < 3 || s == 7 then n/s else 0"})
    EXPECT_THAT(translated(formula), testing::Not(testing::ContainsRegex("max|min"))) << formula;
}

TEST(BartiqSyntax, KeepsTheMeaningOfNaturals) {
  const auto translated = [](const char* formula) {
    return qref::inBartiqSyntax(formula, {{"n", "n"}, {"k'", "k_"}}).value_or("none");
  };
  EXPECT_EQ(translated("n*(n - 1)/2"), "floor(n*max(n - 1, 0)/2)");
  EXPECT_EQ(translated("2^(k' + 1)%3"), "mod(2**(k_ + 1), 3)");
  EXPECT_EQ(translated("if n == 0 then 0 else log2(n)"),
            "(1 - min(abs(n - 0), 1))*0 + (1 - (1 - min(abs(n - 0), 1)))*floor(log2(max(n, 1)))");
  EXPECT_EQ(translated("sum([n/(i + 1) for i in 0..n])"), "sum_over(floor(n/(i + 1)), i, 0, n - 1)");
  EXPECT_EQ(translated("maximum([n%(i + 1) for i in 0..n])"), "none");
  qref::Names names;
  EXPECT_THAT((Words{names.fresh("α"), names.fresh("β"), names.fresh("from"), names.fresh("oo")}),
              ElementsAre("_", "__2", "from_", "oo_"));
}

}  // namespace
}  // namespace pqm::cli_test
