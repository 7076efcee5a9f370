#pragma once

#include <functional>
#include <map>

#include "analyzer/symbolic/values/effect.hpp"
#include "constraints/evidence/grounds.hpp"

namespace pqm::symbolic {

using algebra::Grounds;

/// The checker's results that concern one cost alone. Those about values, such as the numbers that a loop
/// changes, may reach any cost, and are left to the `Gathering` around the interpreter.
class Evidence {
 public:
  Grounds& ofCount(const Counter& counter, bool isInBox);
  Grounds& ofWires(Metric kind) { return wires_[kind]; }

  /// What the sum of some counters rests on.
  Grounds underCounts(const std::function<bool(const Counter&)>& isCounted) const;
  Grounds underCount(const Counter& counter) const;
  Grounds underWires(Metric kind) const;
  /// Inverses and controls turn one count of a box into another, so these are under every count of gates.
  const Grounds& underBoxes() const { return boxes_; }

 private:
  std::map<Counter, Grounds> counts_;
  std::map<Metric, Grounds> wires_;
  Grounds boxes_;
};

}  // namespace pqm::symbolic
