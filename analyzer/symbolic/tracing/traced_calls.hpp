#pragma once

#include <deque>
#include <map>

#include "analyzer/symbolic/calls/summary.hpp"
#include "analyzer/symbolic/tracing/tracer.hpp"

namespace pqm::symbolic {

/// Traces calls. Most are followed in full. A recursion, or a function that takes long to follow, is traced
/// once on ports of its own, and each call is one block on the caller's wires.
class TracedCalls {
 public:
  TracedCalls(Domain& domain, Tracer& tracer);

  /// The input is a pair of the closure and its argument.
  Value call(const Value& input, const core::Term& term);
  /// Runs code on a path of its own, as if no function were being summarised.
  Outcome apart(const std::function<Value()>& run);

 private:
  struct Traced {
    /// Its result has addresses: the inputs' where it has as many wires, and else those of new ports.
    Summary shapes;
    Direction direction;
    Value inputs;
    /// Absent while its body is being traced, and if that failed.
    std::optional<depth::Block> block;
  };
  /// What a call has in common with every other.
  struct Bound {
    Value result;
    std::vector<depth::Transfer> ports;
  };
  struct CallsAnOuterRecursion;

  bool serves(const Traced& traced, const Value& bare) const;
  Value follow(const Value& input, const core::Term& term);
  std::optional<Outcome> unrolled(const Value& input, const core::Term& term);

  const Traced* tracedFor(const Value& bare, const core::Term& term);
  std::optional<depth::Block> blockOf(const Traced& traced, const core::Term& term);
  Bound bind(const Traced& traced, const Value& input);
  Value callAgain(const Traced& open, const Value& input);
  Value use(const Traced& traced, const Value& input);

  Domain& domain_;
  Path& path_;
  Tracer& tracer_;
  std::map<const core::Function*, std::deque<Traced>> traced_;
  /// The transitions that the last call took to follow.
  std::map<const core::Function*, double> weights_;
  /// Innermost last.
  std::vector<const Traced*> open_;
  /// Members of an open recursion that are being followed in full.
  std::size_t followedMembers_ = 0;
};

}  // namespace pqm::symbolic
