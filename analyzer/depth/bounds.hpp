#pragma once

#include "analyzer/depth/trace.hpp"

namespace pqm::depth {

/// The whole circuit of an entry, at some sizes.
struct Circuit {
  Part trace;
  Cond facts;
  /// The parameters whose least values may be taken apart.
  std::vector<Symbol> sizes;
  /// A bound on its depth that is known already.
  std::optional<Expr> ceiling;
};

struct Bound {
  Expr value;
  /// A path of that length is proved to exist.
  bool isExact = false;
};

/// Nothing if no bound is free of unknowns.
std::optional<Bound> boundOn(const Circuit& circuit);

/// Whether the depth is proved to be at most the limit. One formula for all sizes is often too high where a
/// loop is empty or short, so this schedules again at the small sizes that are in doubt.
bool staysWithin(const Circuit& circuit, Expr limit);

}  // namespace pqm::depth
