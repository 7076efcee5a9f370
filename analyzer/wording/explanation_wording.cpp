#include "analyzer/wording/explanation_wording.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analyzer/wording/witness_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::explain {
namespace {

constexpr std::size_t kMostRegistersInASentence = 3;

/// Rounded down, so that only the whole is 100%.
std::string percentage(const mpz_class& part, const mpz_class& whole) {
  return mpz_class(100 * part / whole).get_str() + "%";
}

std::string describe(const Site& site) {
  if (site.kind == Site::Kind::Definition) return ticked(site.definition);
  return (site.kind == Site::Kind::Loop ? "a loop in " : "a circuit argument of ") + ticked(site.definition);
}

std::string lineInProse(const Span& span) { return tickedIfAmbiguous(lineOf(span)); }

std::string withLine(const Site& site) { return describe(site) + " (" + lineInProse(site.span) + ")"; }

/// The part with the most cost of its own. A breakdown in an explanation has one at least.
const Part& largestPartOf(const Breakdown& breakdown) {
  return *std::max_element(breakdown.parts.begin(), breakdown.parts.end(), [](const Part& a, const Part& b) {
    return a.own.value.value_or(0) < b.own.value.value_or(0);
  });
}

/// The smallest piece of the user's own code that has over half of a cost, if that is not the entry itself.
const Part* narrowestMajority(const Breakdown& breakdown) {
  const Part* best = nullptr;
  for (const Part& part : std::span(breakdown.parts).subspan(1)) {
    if (part.site.isBuiltIn || !part.total.value || 2 * *part.total.value <= *breakdown.value) continue;
    if (best == nullptr || *part.total.value <= *best->total.value) best = &part;
  }
  return best;
}

std::string summaryOf(const Breakdown& breakdown) {
  if (!breakdown.value || *breakdown.value == 0) return {};
  const Part& largest = largestPartOf(breakdown);
  if (largest.own.value.value_or(0) == 0) return {};
  const mpz_class& own = *largest.own.value;
  const mpz_class& whole = *breakdown.value;
  const std::string name = ticked(core::nameOf(breakdown.quantity));
  const std::string sentence = (own == whole ? "all of " + name : percentage(own, whole) + " of " + name) +
                               " comes from " + withLine(largest.site);
  const Part* majority = largest.site.isBuiltIn || 2 * own <= whole ? narrowestMajority(breakdown) : nullptr;
  if (majority == nullptr || majority == &largest) return sentence;
  return sentence + "; " + withLine(majority->site) + ", with all that it runs, has " +
         percentage(*majority->total.value, whole);
}

const char* nounFor(Metric metric) {
  if (metric == Metric::Width) return "wire";
  return metric == Metric::Qubits ? "qubit" : "bit";
}

std::string summaryOf(const Peak& peak) {
  std::string sentence = peak.isAtOtherSize ? "at " + describeParameters(peak.at.parameters) + ", " : "";
  sentence +=
      "the peak of " + peak.wires.get_str() + " " + nounFor(peak.metric) + (peak.wires == 1 ? "" : "s");
  sentence += peak.isAtInputs ? " is the inputs of " : " is reached in ";
  sentence += ticked(peak.definition) + " (" + lineInProse(peak.span) + ")";
  // Summing up a single register would be no shorter than naming it.
  const bool namesAll = peak.registers.size() <= kMostRegistersInASentence + 1;
  mpz_class rest = peak.wires;
  for (std::size_t at = 0; at < (namesAll ? peak.registers.size() : kMostRegistersInASentence); ++at) {
    sentence += (at == 0 ? ": " : ", ") + describe(peak.registers[at]);
    rest -= peak.registers[at].wires;
  }
  return rest > 0 ? sentence + " and " + rest.get_str() + " more" : sentence;
}

/// Of the explanation of one cost.
std::optional<Note> noteOn(const Explanation& explanation) {
  if (!explanation.peaks.empty()) return Note{explanation.peaks.front().span, "the peak is reached here"};
  if (explanation.breakdowns.empty()) return std::nullopt;
  return Note{largestPartOf(explanation.breakdowns.front()).site.span,
              "the largest part of the cost is here"};
}

std::string digitsOf(const std::optional<mpz_class>& value) { return value ? value->get_str() : ""; }

std::string shareOf(const std::optional<mpz_class>& part, const std::optional<mpz_class>& whole) {
  return part && whole && *whole != 0 ? percentage(*part, *whole) : "";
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

std::string lineOf(const Span& span) {
  return span.file != nullptr ? span.file->name() + ":" + std::to_string(span.start().line) : "built in";
}

std::string describe(const Register& held) {
  const std::string wires = held.wires.get_str();
  if (held.kind == Register::Kind::Rest) return wires + " with no name";
  return wires + " in " + (held.copies > 1 ? std::to_string(held.copies) + " copies of " : "") +
         ticked(held.name);
}

std::string summaryOf(const Explanation& explanation, const core::Quantity& quantity) {
  // Not that of the gates behind a depth, since most of them need not be on its longest path.
  for (const Breakdown& breakdown : explanation.breakdowns) {
    if (breakdown.quantity == quantity) return summaryOf(breakdown);
  }
  for (const Peak& peak : explanation.peaks) {
    if (core::Quantity(peak.metric) == quantity) return summaryOf(peak);
  }
  return {};
}

void addTo(Diagnostic& diagnostic, const Explanation& explanation, const core::Quantity& quantity) {
  const std::string summary = summaryOf(explanation, quantity);
  if (summary.empty()) return;
  diagnostic.message += "; " + summary;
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
                     peak.isAtInputs ? "by the inputs of" : "in", ticked(peak.definition),
                     lineInProse(peak.span));
}

std::string describeCalls(const Peak& peak) {
  if (peak.calls.size() < 2) return {};
  std::vector<std::string> links;
  links.reserve(peak.calls.size());
  for (const Call& call : peak.calls) {
    links.push_back(fmt::format("{} ({}{})", ticked(call.definition), lineInProse(call.span),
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
