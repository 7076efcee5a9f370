#pragma once

#include <functional>
#include <map>
#include <optional>

#include "analyzer/analysis/inference.hpp"
#include "analyzer/explain/site_costs.hpp"

namespace pqm::explain {

/// Turns the costs of sites into breakdowns at one point.
class Breakdowns {
 public:
  /// Each is asked only if it is needed. The run is null if it cannot be made.
  using Formulas = std::function<const SiteFormulas&()>;
  using Run = std::function<const SiteMeasurements*()>;

  Breakdowns(const Model& model, const Sites& sites, algebra::Point point, Formulas formulas, Run run);

  /// Nothing if there is neither a formula nor a run.
  std::optional<Breakdown> of(const core::Quantity& sum);

 private:
  using Key = std::pair<SiteId, Placed::Share>;
  using Shares = std::map<Key, algebra::Expr>;
  using Amounts = std::map<Key, Amount>;

  static Shares sharesOf(const symbolic::Counts& counts, const core::Quantity& sum);
  std::optional<Amounts> amountsOf(const core::Quantity& sum);
  Amounts withMeasuredValues(Amounts inferred, const core::Quantity& sum) const;
  Amounts measuredAlone(const core::Quantity& sum) const;
  const Amount& amountOf(algebra::Expr cost);
  std::vector<Part> inOrder(Amounts amounts) const;

  const Model& model_;
  const Sites& sites_;
  algebra::Point point_;
  Formulas formulas_;
  Run run_;
  Inference inference_;
  std::map<algebra::NodeId, Amount> known_;
  /// Spent so far on writing formulas.
  std::uint64_t work_ = 0;
};

}  // namespace pqm::explain
