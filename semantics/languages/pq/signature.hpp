#pragma once

#include <optional>

#include "semantics/circuit/metric.hpp"
#include "semantics/languages/pqm/syntax/tree.hpp"

namespace pqm::pq {

/// What a signature's annotations say about one run of its definition. The expressions are not resolved yet;
/// their free names are the entry's parameters, in the namespace of indices.
struct Claim {
  syntax::Expr* limit = nullptr;
  /// What it assumes of the circuits that it is given; may be null.
  syntax::Expr* assumption = nullptr;
};

/// Reads the annotations as `metric`. The definition must have an entry plan. Nothing if the last stage of
/// its signature has no annotation.
std::optional<Claim> claimOf(const syntax::Def& def, Metric metric, syntax::Tree& tree);

}  // namespace pqm::pq
