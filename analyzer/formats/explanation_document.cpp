#include <utility>

#include "analyzer/formats/document.hpp"
#include "analyzer/wording/explanation_wording.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm::document {
namespace {

/// Markup would drop ordinary spaces.
std::string indentation(std::size_t nesting) {
  std::string spaces;
  for (std::size_t level = 0; level < nesting; ++level) spaces += "\u2003";
  return spaces;
}

Grid gridOf(const explain::Breakdown& breakdown) {
  Grid grid{{{"part"}, {"share", true}, {"total", true}, {"own", true}, {"total at any size"}, {"line"}}};
  for (const explain::PartRow& row : rowsOf(breakdown)) {
    grid.rows.push_back({row.nesting == 0 ? code(row.label) : plain(indentation(row.nesting) + row.label),
                         row.share.empty() ? Phrase() : Phrase{{row.share, Words::Kind::Share}},
                         plain(row.total), plain(row.own), code(row.formula), code(row.place)});
  }
  return grid;
}

void writePeak(const explain::Peak& peak, Writer& writer) {
  const std::string calls = describeCalls(peak);
  writer.paragraph(message(titleOf(peak) + (calls.empty() ? "" : ", " + calls) + "."));
  Grid grid{{{"alive"}, {"wires", true}, {"copies", true}, {"in"}, {"line"}}};
  for (const explain::RegisterRow& row : rowsOf(peak))
    grid.rows.push_back(
        {code(row.name), plain(row.wires), plain(row.copies), code(row.definition), code(row.place)});
  writeTable(std::move(grid), writer);
}

void writeExplanation(const std::string& heading, const explain::Explanation& explanation, Writer& writer) {
  if (explanation.peaks.empty() && explanation.breakdowns.empty() && explanation.notes.empty()) return;
  const std::string inputs = describeInputs(explanation.at);
  writer.heading(Level::Subsection, message(heading) + plain(inputs.empty() ? "" : ", at " + inputs));
  for (const explain::Peak* peak : peaksWorthShowing(explanation)) writePeak(*peak, writer);
  for (const explain::Breakdown& breakdown : explanation.breakdowns) {
    writer.beginFold(titleOf(breakdown),
                     &breakdown == &explanation.breakdowns.front() ? Fold::Open : Fold::Closed);
    writeTable(gridOf(breakdown), writer);
    writer.endFold();
  }
  std::vector<Phrase> notes;
  for (const std::string& note : explanation.notes) notes.push_back(message(note));
  if (!notes.empty()) writer.list(notes);
}

}  // namespace

void writeExplanations(const EntryReport& entry, Writer& writer) {
  for (const BudgetResult& budget : entry.budgets) {
    if (budget.explanation)
      writeExplanation("Why `" + budget.budget + "` is broken", *budget.explanation, writer);
  }
  if (entry.explanation) writeExplanation("Where the costs arise", *entry.explanation, writer);
}

}  // namespace pqm::document
