// The TextMate grammar lists the words that the reader knows, and no others.

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>
#include <string>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "semantics/circuit/metric.hpp"
#include "semantics/languages/pqm/names/predefined.hpp"
#include "semantics/languages/pqm/syntax/lexer.hpp"
#include "semantics/languages/pqm/syntax/tree.hpp"

namespace pqm {
namespace {

using WordSet = std::set<std::string>;

/// The words of the rules whose scope starts like this, and whose pattern starts with `(?:one|two)`.
WordSet highlightedAs(std::initializer_list<std::string_view> scopes) {
  constexpr std::string_view kOpening = "(?:";
  const auto grammar =
      nlohmann::json::parse(std::ifstream(PQM_SOURCE_DIR "/integrations/editors/pqm.tmLanguage.json"));
  WordSet words;
  for (const nlohmann::json& rule : grammar.at("patterns")) {
    const std::string name = rule.value("name", "");
    const std::string pattern = rule.at("match");
    const auto isItsScope = [&](std::string_view scope) { return name.starts_with(scope); };
    if (!pattern.starts_with(kOpening) || std::none_of(scopes.begin(), scopes.end(), isItsScope)) continue;
    std::istringstream list(pattern.substr(kOpening.size(), pattern.find(')') - kOpening.size()));
    for (std::string word; std::getline(list, word, '|');) words.insert(word);
  }
  return words;
}

WordSet reservedWords() {
  WordSet words;
  for (auto kind = syntax::TokenKind{}; kind != syntax::TokenKind::End;
       kind = static_cast<syntax::TokenKind>(static_cast<int>(kind) + 1)) {
    const std::string word(syntax::spellingOf(kind));
    const SourceFile file("word.pqm", word);
    if (syntax::Lexer(file, Language::Pqm).next().isReservedWord()) words.insert(word);
  }
  return words;
}

TEST(TextMateGrammar, HasTheKeywords) {
  WordSet keywords = reservedWords();
  // Names that the parser treats as keywords in one place.
  keywords.insert({"when", "costs"});
  EXPECT_EQ(highlightedAs({"keyword", "storage", "constant.language"}), keywords);
}

TEST(TextMateGrammar, HasThePredefinedNames) {
  WordSet gates;
  WordSet functions;
  for (const names::Predefined& predefined : names::allPredefined()) {
    if (predefined.name == names::kUnitListName || predefined.name == syntax::kFlattenName) continue;
    (std::holds_alternative<GateKind>(predefined.meaning) ? gates : functions).emplace(predefined.name);
  }
  EXPECT_EQ(highlightedAs({"support.class.gate"}), gates);
  EXPECT_EQ(highlightedAs({"support.function"}), functions);
}

TEST(TextMateGrammar, HasTheMetrics) {
  WordSet metrics;
  for (const Metric metric : kAllMetrics) metrics.emplace(nameOf(metric));
  EXPECT_EQ(highlightedAs({"support.constant.metric"}), metrics);
}

}  // namespace
}  // namespace pqm
