
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/formats/formats.hpp"
#include "analyzer/formats/latex_formula.hpp"
#include "analyzer/formats/rulings.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {
namespace {

std::string latexRowsOf(const Cost& cost, bool showsValues) {
  const auto math = [](const std::string& text) { return "$" + text + "$"; };
  const Bound bound = cost.bound.value_or(Bound());
  std::string formula = cost.bound ? "no bound" : "";
  if (bound.kind != Bound::Kind::None)
    formula = math((bound.kind == Bound::Kind::Upper ? "\\le " : "") +
                   latex::inMathMode(bound.inParts.empty() ? bound.formula : bound.inParts[0]));
  std::string last = bound.leading.empty() ? "" : math("\\sim " + latex::unrounded(bound.leading));
  if (showsValues)
    last = cost.value ? math((bound.kind == Bound::Kind::Upper ? "\\le " : "") + cost.value->get_str()) : "";
  std::string rows = fmt::format("\\texttt{{{}}} & {} & {} \\\\\n",
                                 latex::escaped(core::nameOf(cost.quantity)), formula, last);
  for (std::size_t part = 1; part < bound.inParts.size(); ++part)
    rows += " & \\quad where " + math(latex::inMathMode(bound.inParts[part])) + " & \\\\\n";
  return rows;
}

std::string latexTableOf(const EntryReport& entry) {
  const auto across = [](const std::string& text) { return "\\multicolumn{3}{l}{" + text + "} \\\\\n"; };
  const bool showsValues = hasValuesWorthShowing(entry);
  std::string table = "\\begin{tabular}{lll}\n\\hline\n";
  table += fmt::format("\\texttt{{{}}} & cost & {} \\\\\n\\hline\n", latex::escaped(entry.definition->name),
                       showsValues ? "value" : "leading terms");
  for (const std::vector<Cost>* section : {&entry.metrics, &entry.gateCounts}) {
    for (const Cost& cost : *section) table += latexRowsOf(cost, showsValues);
    if (!section->empty()) table += "\\hline\n";
  }
  if (!entry.requirements().empty())
    table += across("Requires \\texttt{" +
                    latex::escaped(fmt::format("{}", fmt::join(entry.requirements(), " && "))) + "}.");
  if (const std::string inputs = describeInputsOf(entry); !inputs.empty())
    table += across("At \\texttt{" + latex::escaped(inputs) + "}.");
  if (table.find(" - ") != std::string::npos)
    table += across("A difference is 0 where it would be negative.");
  return table + "\\end{tabular}\n";
}

}  // namespace

std::string renderLatex(const Report& report) {
  std::string tables;
  for (const EntryReport& entry : report.entries)
    tables += (tables.empty() ? "" : "\n\\bigskip\n") + latexTableOf(entry);
  return tables;
}

}  // namespace pqm
