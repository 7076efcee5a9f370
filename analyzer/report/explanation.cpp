#include "analyzer/report/explanation.hpp"

namespace pqm::explain {

std::optional<core::Quantity> sumBehind(const core::Quantity& quantity) {
  const auto* metric = std::get_if<Metric>(&quantity);
  if (metric == nullptr) return core::isDepth(quantity) ? std::nullopt : std::optional(quantity);
  if (const std::optional<DepthMeasure> depth = depthMeasureOf(*metric))
    return std::get<Metric>(depth->weights.addends.front().counted);
  return isCounting(*metric) || *metric == Metric::Steps ? std::optional(quantity) : std::nullopt;
}

}  // namespace pqm::explain
