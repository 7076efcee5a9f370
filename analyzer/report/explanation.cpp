#include "analyzer/report/explanation.hpp"

namespace pqm::explain {

std::optional<core::Quantity> sumBehind(const core::Quantity& quantity) {
  const auto* metric = std::get_if<Metric>(&quantity);
  if (metric == nullptr) return quantity;
  if (*metric == Metric::Depth) return Metric::Gates;
  if (*metric == Metric::TDepth) return Metric::TCount;
  return isCounting(*metric) || *metric == Metric::Steps ? std::optional(quantity) : std::nullopt;
}

}  // namespace pqm::explain
