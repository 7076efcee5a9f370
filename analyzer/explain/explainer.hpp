#pragma once

#include <memory>
#include <span>

#include "analyzer/report/explanation.hpp"

namespace pqm {
class Model;
struct Region;
}  // namespace pqm

namespace pqm::explain {

/// Explains the costs of one entry, in the workspace of its model. It does no work until it is asked, shares
/// that work between questions, and has a fixed allowance for it.
///
/// Sums get a `Breakdown`, and `qubits`, `bits` and `width` a `Peak`. A depth is neither, so it gets the
/// breakdown of the gates that it counts.
class Explainer {
 public:
  Explainer(const Model& model, const Region& region);
  Explainer(const Explainer&) = delete;
  Explainer& operator=(const Explainer&) = delete;
  ~Explainer();

  /// At the parameters that the region fixes, and small values of the others.
  Explanation explain(std::span<const core::Quantity> quantities);
  /// At the witness of a refuted budget, whether or not it was replayed.
  Explanation explain(const core::Quantity& quantity, const Witness& witness);

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace pqm::explain
