#pragma once

#include <optional>
#include <vector>

#include "analyzer/analysis/safety.hpp"
#include "analyzer/analysis/validation.hpp"
#include "semantics/load/program.hpp"

namespace pqm {

/// The metrics that a report has, in its order: the cost model's, but for those whose names the program has
/// taken, and then the program's own. `chosen` are those of `--metrics`, and `budgets` add to them.
std::vector<core::Quantity> metricsOf(const Program& program, const std::vector<core::Quantity>& chosen,
                                      const std::vector<core::Budget>& budgets = {});

/// One entry's bounds, safety and budgets. It lives in the current `Workspace`.
class Analysis {
 public:
  /// Infers and decides them. The request must outlive it.
  Analysis(const Program& program, const AnalysisRequest& request);

  Model& model() { return model_; }
  const Region& region() const { return region_; }
  /// As inferred for all sizes, even where the report has the value of the only run.
  const std::vector<InferredBound>& bounds() const { return bounds_; }
  /// Each bound of the report as a line of a budget, with what it rests on.
  const std::vector<algebra::Grounded<std::string>>& conclusions() const { return conclusions_; }
  /// For others to add their parts to.
  EntryReport& entry() { return entry_; }

  /// Holds the results against concrete runs: its own, and all that anyone has made of the model so far.
  void validate();
  /// The entry, with its findings and the status that they give.
  Report report() &&;

 private:
  void addCost(const InferredBound& inferred);

  const AnalysisRequest& request_;
  std::vector<core::Quantity> metrics_;
  /// The costs of an entry that is run and not interpreted.
  std::optional<Measurements> flat_;
  Model model_;
  Region region_;
  GateList gates_;
  std::vector<InferredBound> bounds_;
  std::vector<algebra::Grounded<std::string>> conclusions_;
  Safety safety_;
  std::vector<Finding> contradictions_;
  EntryReport entry_;
};

}  // namespace pqm
