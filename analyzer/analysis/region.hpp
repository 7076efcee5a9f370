#pragma once

#include <string>
#include <vector>

#include "analyzer/analysis/model.hpp"
#include "analyzer/analysis/request.hpp"

namespace pqm {

/// The parameters for which budgets and safety are decided.
struct Region {
  algebra::Cond condition;
  /// What `--param` fixed.
  algebra::Point fixed;
  /// A point is known to be in it. Nothing counts as proved of a region that may be empty.
  bool isInhabited = false;
  /// The part of `condition` that is not the entry's own, and that a run therefore does not check.
  algebra::Cond narrowing;

  /// The entry's domain, narrowed by `--param` and `--assume`. Throws `DiagnosticError` if that leaves
  /// nothing.
  static Region of(Model& model, const AnalysisRequest& request);
  /// Narrowed by a budget's `when`; likewise.
  Region where(Model& model, const core::Query& when) const;

  void narrowTo(algebra::Cond further);

  /// Whether a run there, if it gets to start, is in the region.
  bool admits(const algebra::Point& point) const;
  /// Its smallest points, for runs.
  std::vector<algebra::Point> smallPoints(const Model& model, std::size_t count) const;
  /// Its one point, if every parameter is fixed.
  std::optional<algebra::Point> onlyPoint(const Model& model) const;
};

Model::Queries queriesOf(const AnalysisRequest& request);

/// Whether it is proved throughout a region.
bool isMet(const symbolic::Obligation& obligation, algebra::Cond region);

/// Whether the query cannot fault.
bool isDefined(const symbolic::Outcome& query);

}  // namespace pqm
