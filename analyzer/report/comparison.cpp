#include "analyzer/report/comparison.hpp"

#include <array>

namespace pqm::baseline {

std::string_view nameOf(Trend trend) {
  constexpr std::array<std::string_view, 5> kNames{"unchanged", "no_rise", "rose", "unknown", "no_baseline"};
  return kNames[static_cast<std::size_t>(trend)];
}

std::string_view nameOf(Change change) {
  constexpr std::array<std::string_view, 6> kNames{"none",         "added",  "ambiguous", "reparameterised",
                                                   "requirements", "renamed"};
  return kNames[static_cast<std::size_t>(change)];
}

}  // namespace pqm::baseline
