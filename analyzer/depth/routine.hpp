#pragma once

#include <set>

#include "analyzer/depth/trace.hpp"

namespace pqm::depth {

/// The body of a function, which may call itself.
struct Routine {
  std::vector<Symbol> parameters;
  /// The numbers that the parameters stand for.
  std::vector<Expr> sizes;
  /// Holds at every call that returns.
  Cond domain;
  /// Functions that stand for the same table at every call.
  std::set<Symbol> tables;
  /// The wires that it shares with its caller. The place of each is just its variables, outermost first.
  std::vector<WireSet> ports;
  Part body;
};

/// One block on the ports that stands for every call, over the parameters. Nothing if its length has no
/// bound.
std::optional<Block> summaryOf(const Routine& routine);

}  // namespace pqm::depth
