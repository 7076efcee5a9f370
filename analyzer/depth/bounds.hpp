#pragma once

#include "analyzer/depth/trace.hpp"

namespace pqm::depth {

struct Bound {
  Expr value;
  /// A path of that length is proved to exist.
  bool isExact = false;
};

/// The depth of a whole trace, wherever the facts hold. `ceiling` is a bound that is known already, and
/// `sizes` are the parameters whose smallest values may be taken apart. Nothing if no bound is free of
/// unknowns.
std::optional<Bound> boundOn(const Part& trace, Cond facts, const std::vector<Symbol>& sizes,
                             std::optional<Expr> ceiling);

}  // namespace pqm::depth
