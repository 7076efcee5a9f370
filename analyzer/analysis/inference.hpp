#pragma once

#include <map>
#include <optional>
#include <set>

#include "analyzer/analysis/gates_in_text.hpp"
#include "analyzer/analysis/model.hpp"
#include "constraints/format/writer.hpp"

namespace pqm {

/// A bound as the report gives it, with the formula behind its text.
struct InferredBound {
  core::Quantity quantity;
  Bound bound;
  /// Absent if the bound is `None`.
  std::optional<algebra::Formula> formula;
  algebra::Grounds grounds;
  /// What `formula` was written from.
  algebra::Expr value{};
};

/// Turns a model's costs into bounds that hold throughout the entry's domain.
class Inference {
 public:
  /// `fixed` only decides between forms: a bound whose value can be had there is preferred. `taken` are the
  /// predefined names that the program has defined for itself.
  Inference(const Model& model, algebra::Point fixed, std::set<std::string> taken = {});

  InferredBound boundOf(const core::Quantity& quantity);
  /// For any formula in the model's parameters, which rests on these grounds.
  InferredBound boundOn(algebra::Expr cost, const algebra::Grounds& grounds);
  /// The gates that may occur. Where the model has no costs, they are read off the program's text.
  GateList gates() const;

 private:
  InferredBound bestBoundOn(algebra::Expr cost);
  InferredBound ownBoundOf(const core::Quantity& quantity);
  void keepSeriesIfFarTighter(algebra::Expr cost, InferredBound& closed);
  void addNamesAndLeadingTerms(InferredBound& inferred);

  const Model& model_;
  algebra::Point fixed_;
  algebra::Cond facts_;

  algebra::Writer writer_;
  std::map<algebra::NodeId, InferredBound> known_;
};

/// A formula's value at a point, if the point gives all that it needs.
std::optional<mpz_class> valueAt(const algebra::Formula& formula, const algebra::Point& point);

}  // namespace pqm
