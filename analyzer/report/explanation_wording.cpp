#include "analyzer/report/explanation_wording.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <fmt/format.h>

#include "analyzer/report/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::explain {
namespace {

/// Of the explanation of one cost.
std::optional<Note> noteOn(const Explanation& explanation) {
  if (!explanation.peaks.empty()) return Note{explanation.peaks.front().span, "the peak is reached here"};
  if (explanation.breakdowns.empty()) return std::nullopt;
  const std::vector<Part>& parts = explanation.breakdowns.front().parts;
  const auto largest = std::max_element(parts.begin(), parts.end(), [](const Part& a, const Part& b) {
    return a.own.value.value_or(0) < b.own.value.value_or(0);
  });
  if (largest == parts.end()) return std::nullopt;
  return Note{largest->site.span, "the largest part of the cost is here"};
}

std::string digitsOf(const std::optional<mpz_class>& value) { return value ? value->get_str() : ""; }

std::string shareOf(const std::optional<mpz_class>& part, const std::optional<mpz_class>& whole) {
  if (!part || !whole || *whole == 0) return {};
  return mpz_class(100 * *part / *whole).get_str() + "%";
}

}  // namespace

std::string_view nameOf(Site::Kind kind) {
  constexpr std::array<std::string_view, 3> kNames{"definition", "loop", "argument"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string_view nameOf(Register::Kind kind) {
  constexpr std::array<std::string_view, 3> kNames{"variable", "expression", "rest"};
  return kNames[static_cast<std::size_t>(kind)];
}

void leadWith(const Explanation& explanation, const core::Quantity& quantity, Diagnostic& diagnostic) {
  const std::string summary = summaryOf(explanation, quantity);
  if (summary.empty()) return;
  diagnostic.message = summary + "; " + diagnostic.message;
  const std::optional<Note> note = noteOn(explanation);
  if (note && note->span.file != nullptr && note->span != diagnostic.span) diagnostic.notes.push_back(*note);
}

std::vector<PartRow> rowsOf(const Breakdown& breakdown) {
  std::vector<PartRow> rows;
  for (const auto& [site, own, total] : breakdown.parts) {
    rows.push_back(
        {.nesting = site.nesting,
         .label = site.kind == Site::Kind::Definition ? site.definition : std::string(nameOf(site.kind)),
         .place = lineOf(site.span),
         .share = shareOf(total.value, breakdown.value),
         .total = digitsOf(total.value),
         .own = digitsOf(own.value),
         .formula = (total.bound.kind == Bound::Kind::Upper ? "<= " : "") + total.bound.formula});
  }
  return rows;
}

std::vector<RegisterRow> rowsOf(const Peak& peak) {
  std::vector<RegisterRow> rows;
  for (const Register& held : peak.registers) {
    const bool hasName = held.kind != Register::Kind::Rest;
    rows.push_back({.wires = held.wires.get_str(),
                    .name = hasName ? held.name : "(no name)",
                    .copies = held.copies > 1 ? std::to_string(held.copies) : "",
                    .definition = held.definition,
                    .place = hasName ? lineOf(held.span) : ""});
  }
  return rows;
}

std::string titleOf(const Breakdown& breakdown) {
  return core::nameOf(breakdown.quantity) + (breakdown.value ? " = " + breakdown.value->get_str() : "");
}

std::string titleOf(const Peak& peak) {
  return fmt::format("{} = {}{}, reached {} {} ({})", pqm::nameOf(peak.metric), peak.wires.get_str(),
                     peak.isAtOtherSize ? " at " + describeInputs(peak.at) : "",
                     peak.isAtInputs ? "by the inputs of" : "in", ticked(peak.definition), lineOf(peak.span));
}

std::string describeCalls(const Peak& peak) {
  if (peak.calls.size() < 2) return {};
  std::vector<std::string> links;
  links.reserve(peak.calls.size());
  for (const Call& call : peak.calls) {
    links.push_back(fmt::format("{} ({}{})", ticked(call.definition), lineOf(call.span),
                                call.repeats > 1 ? ", " + counted(call.repeats, "time") : ""));
  }
  return fmt::format("through {}", fmt::join(links, ", "));
}

std::vector<const Peak*> peaksWorthShowing(const Explanation& explanation) {
  std::vector<const Peak*> shown;
  for (const Peak& peak : explanation.peaks) {
    const auto isRepeated = [&](const Peak* earlier) {
      return earlier->metric == Metric::Qubits && earlier->wires == peak.wires && earlier->span == peak.span;
    };
    if (peak.metric != Metric::Width || std::none_of(shown.begin(), shown.end(), isRepeated))
      shown.push_back(&peak);
  }
  return shown;
}

}  // namespace pqm::explain
