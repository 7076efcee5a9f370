#pragma once

#include <functional>
#include <memory>

#include "analyzer/symbolic/depth/block_length.hpp"
#include "analyzer/symbolic/outcome.hpp"
#include "analyzer/symbolic/tracing/addresses.hpp"

namespace pqm::symbolic {

class Domain;
class Path;
class TracedCalls;

/// Gives each wire an address, and records in the path's effect what is done to which, for one depth.
///
/// A wire keeps its address for as long as it keeps its spot. Where a loop or a recursion moves it, the trace
/// has the move, so no address needs a recurrence solved. Lengths and numbers come from an untraced run of
/// the same code.
class Tracer {
 public:
  /// A box that a loop or a recursion builds up has no code to trace. It can carry the depth that it was
  /// found to have when it was closed, which costs time for every box.
  enum class Boxes : std::uint8_t { Unmeasured, Measured };

  Tracer(Domain& domain, DepthMeasure measure, Boxes boxes);
  ~Tracer();

  /// Whether the wires at this point have addresses.
  bool isOn() const;
  /// Runs code on a path of its own, without tracing. It must be given no address.
  Outcome untraced(const std::function<Value()>& run);
  bool wouldMeasureBoxes() const { return hasMetHiddenBox_ && isSymmetric(); }

  Value input(const Value& argument);
  Value apply(const Circuit& circuit, const Value& argument, const core::Term& term);
  Value call(const Value& input, const core::Term& term);
  void read(const Value& bit);
  /// For a box that was just closed.
  Value measured(const Value& box);
  /// For a box that has just gained a control.
  static Value unmeasured(const Value& box);

  Addresser& addresser() { return addresser_; }
  Direction direction() const { return direction_; }
  bool isScheduled() const { return measure_.isScheduled; }
  void record(depth::Part part);
  /// The wires of `actual` go on at the addresses that `pattern` has.
  void move(const Value& actual, const Value& pattern);
  /// Ends an iteration, whose next state must be at the addresses of `state`. Gives its result, which is
  /// moved out of the way if it may be at one of them.
  Value endIteration(const Value& result, const Value& next, const Value& state);
  /// For code that was only counted: it holds all its wires for as long as its gates take in a row.
  Value asOneBlock(const Value& inputs, const Outcome& counted);

 private:
  bool isSymmetric() const;
  Expr lengthInARow(const Circuit& circuit) const;
  Value applyAsBlock(const Circuit& circuit, const Value& argument);
  Value applyBackwards(const Circuit& circuit, const Value& argument, const core::Term& term);
  Value runSource(const Circuit& circuit, const Value& argument, const core::Term& term);
  std::vector<depth::Link> linksThrough(const Circuit& circuit, const Value& argument, const Value& result,
                                        Expr length) const;
  void recordReuse(const Circuit& circuit, const Value& argument, const Value& result, depth::Block block);

  Domain& domain_;
  Path& path_;
  DepthMeasure measure_;
  Boxes boxes_;
  Addresser addresser_;
  std::unique_ptr<TracedCalls> calls_;
  /// The boxes that were open where tracing began. Absent in an untraced run.
  std::optional<std::size_t> boxesAround_ = 0;
  Direction direction_ = Direction::Forwards;
  bool hasMetHiddenBox_ = false;
};

}  // namespace pqm::symbolic
