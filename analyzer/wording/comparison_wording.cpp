#include "analyzer/wording/comparison_wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "semantics/source/text.hpp"

namespace pqm::baseline {
namespace {

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  return parts.empty() ? "none" : ticked(fmt::format("{}", fmt::join(parts, separator)));
}

}  // namespace

std::string describeChange(const EntryReport& entry) {
  const Comparison& comparison = *entry.comparison;
  switch (comparison.change) {
    case Change::None: break;
    case Change::Added: return "was added since the baseline, and has nothing to be compared with";
    case Change::Ambiguous: return "could be any of several entries of the baseline, so it is not compared";
    case Change::Renamed:
      return "is compared with " + ticked(comparison.name) +
             " of the baseline, which had its type and is gone";
    case Change::Reparameterised:
      return fmt::format("was re-parameterised since the baseline, from {} to {}",
                         joined(comparison.parameters, ", "), joined(entry.parameters(), ", "));
    case Change::Requirements:
      return fmt::format(
          "has changed its requirements from {} to {}, and is held to the stored bounds at every size that "
          "it now takes",
          joined(comparison.requirements, " && "), joined(entry.requirements(), " && "));
  }
  return {};
}

}  // namespace pqm::baseline
