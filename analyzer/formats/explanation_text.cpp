#include "analyzer/formats/table.hpp"
#include "analyzer/formats/text_report.hpp"
#include "analyzer/wording/explanation_wording.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {
namespace {

using enum Table::Alignment;

/// In one table, so that their columns line up.
std::string renderBreakdowns(const std::vector<explain::Breakdown>& breakdowns, const Palette& paint) {
  Table table({Left, Left, Right, Right, Right, Left});
  for (const explain::Breakdown& breakdown : breakdowns) {
    table.add({});
    table.add({{titleOf(breakdown), Style::Strong},
               {"line", Style::Faint},
               {"share", Style::Faint},
               {"total", Style::Faint},
               {"own", Style::Faint},
               {"total at any size", Style::Faint}});
    for (const explain::PartRow& row : rowsOf(breakdown)) {
      table.add({{std::string(2 * row.nesting, ' ') + row.label},
                 {row.place, Style::Pointer},
                 {row.share},
                 {row.total},
                 {row.own},
                 {row.formula}});
    }
  }
  return table.render(paint);
}

std::string renderPeak(const explain::Peak& peak, const Palette& paint) {
  std::string text = "\n  " + paint(Style::Strong, titleOf(peak)) + '\n';
  if (const std::string calls = describeCalls(peak); !calls.empty()) text += "  " + printable(calls) + '\n';
  Table table({Right, Left, Left, Left});
  for (const explain::RegisterRow& row : rowsOf(peak)) {
    table.add({{"  " + row.wires},
               {row.copies.empty() ? row.name : row.name + " (" + row.copies + " copies)"},
               {row.definition.empty() ? "" : "in " + row.definition},
               {row.place, Style::Pointer}});
  }
  return text + table.render(paint);
}

}  // namespace

std::string renderExplanation(const explain::Explanation& explanation, const Palette& paint) {
  std::string text;
  for (const explain::Peak* peak : peaksWorthShowing(explanation)) text += renderPeak(*peak, paint);
  text += renderBreakdowns(explanation.breakdowns, paint);
  if (!explanation.notes.empty()) text += '\n';
  for (const std::string& note : explanation.notes)
    text += "  " + paint(Style::Pointer, "note:") + " " + printable(note) + '\n';
  if (text.empty()) return text;
  const std::string inputs = describeInputs(explanation.at);
  return "\n  " + paint(Style::Faint, "where the costs arise" + (inputs.empty() ? "" : ", at " + inputs)) +
         '\n' + text;
}

}  // namespace pqm
