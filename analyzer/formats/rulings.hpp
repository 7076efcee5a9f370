#pragma once

// What the reports for people say, whether as text, Markdown or HTML.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/report/report.hpp"
#include "analyzer/wording/terminal.hpp"

namespace pqm {

Style styleOf(Status status);
Style styleOf(Verdict verdict);
Style styleOf(Bound::Kind kind);

/// The reasons why bounds are not exact. Bounds with the same reason share a number.
class Footnotes {
 public:
  struct Footnote {
    std::string mark;
    std::string reason;
  };

  /// "[1]"; empty for no reason.
  std::string markFor(const std::string& reason);
  const std::vector<Footnote>& all() const { return footnotes_; }

 private:
  std::vector<Footnote> footnotes_;
};

/// What an entry is checked against.
enum class Topic : std::uint8_t { Budget, Baseline, Safety, Validation };
std::string_view nameOf(Topic topic);

/// One verdict on an entry.
struct Ruling {
  Topic topic;
  std::string verdict;
  Style style = Style::Plain;
  std::string claim;
  /// The claim is in the language's own notation.
  bool isFormula = false;
  std::vector<std::string> details;
  /// The command that replays its witness, if there is one.
  std::string replay;
};

std::vector<Ruling> rulingsOn(const EntryReport& entry);

/// Where an entry's numbers are easy to misread.
std::vector<std::string> caveatsOf(const EntryReport& entry);

/// Whether some value says more than its formula does.
bool hasValuesWorthShowing(const EntryReport& entry);

/// "2 entries analysed, 1 budget refuted"; empty if no entry was analysed.
std::string summaryOf(const Report& report);

}  // namespace pqm
