#include "analyzer/explain/explanation.hpp"

#include <algorithm>

#include "analyzer/analysis/region.hpp"
#include "analyzer/explain/breakdown.hpp"
#include "semantics/source/text.hpp"

namespace pqm::explain {
namespace {

constexpr std::size_t kMostRegistersInASentence = 3;

/// Rounded down, so that only the whole is 100%.
std::string percentage(const mpz_class& part, const mpz_class& whole) {
  return mpz_class(100 * part / whole).get_str() + "%";
}

std::string withLine(const Site& site) { return describe(site) + " (" + lineOf(site.span) + ")"; }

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
  const Part& largest = *std::max_element(
      breakdown.parts.begin(), breakdown.parts.end(),
      [](const Part& a, const Part& b) { return a.own.value.value_or(0) < b.own.value.value_or(0); });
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

std::string summaryOf(const Peak& peak) {
  const std::string noun = peak.metric == Metric::Qubits ? "qubit"
                           : peak.metric == Metric::Bits ? "bit"
                                                         : "wire";
  std::string sentence = peak.isAtOtherSize ? "at " + pqm::describe(peak.at.parameters) + ", " : "";
  sentence += "the peak of " + peak.wires.get_str() + " " + noun + (peak.wires == 1 ? "" : "s");
  sentence += peak.isAtInputs ? " is the inputs of " : " is reached in ";
  sentence += ticked(peak.definition) + " (" + lineOf(peak.span) + ")";
  // Summing up a single register would be no shorter than naming it.
  const bool namesAll = peak.registers.size() <= kMostRegistersInASentence + 1;
  mpz_class rest = peak.wires;
  for (std::size_t at = 0; at < (namesAll ? peak.registers.size() : kMostRegistersInASentence); ++at) {
    sentence += (at == 0 ? ": " : ", ") + describe(peak.registers[at]);
    rest -= peak.registers[at].wires;
  }
  return rest > 0 ? sentence + " and " + rest.get_str() + " more" : sentence;
}

}  // namespace

std::string describe(const Site& site) {
  if (site.kind == Site::Kind::Definition) return ticked(site.definition);
  return (site.kind == Site::Kind::Loop ? "a loop in " : "a circuit argument of ") + ticked(site.definition);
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
  const std::optional<core::Quantity> sum = sumBehind(quantity);
  for (const Breakdown& breakdown : explanation.breakdowns) {
    if (breakdown.quantity == sum) return summaryOf(breakdown);
  }
  for (const Peak& peak : explanation.peaks) {
    if (core::Quantity(peak.metric) == quantity) return summaryOf(peak);
  }
  return {};
}

}  // namespace pqm::explain
