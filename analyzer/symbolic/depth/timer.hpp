#pragma once

#include <functional>
#include <optional>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

class Domain;

/// Gives each wire its depth, for one of the two depth metrics. Outside boxes it takes the place of charging
/// a circuit's costs.
class Timer {
 public:
  /// Every path ends at a wire's end or at an output, so looking there is enough. Looking at each gate
  /// instead makes larger formulas, and needs no depth that no later gate uses.
  enum class Watch : std::uint8_t { Ends, Gates };

  /// A block starts when its last input is ready, and holds all its outputs until its longest path ends. That
  /// is only a bound, but it needs no formula for each wire, and blocks on different wires still run side by
  /// side.
  enum class Grain : std::uint8_t { Wires, Blocks };
  using Part = std::function<Value(const Value& inputs)>;

  Timer(Domain& domain, Metric metric, Watch watch, Grain grain)
      : domain_(domain), metric_(metric), watch_(watch), grain_(grain) {}

  bool usesBlocks() const { return grain_ == Grain::Blocks; }
  /// Runs a part as one block, from inputs at depth 0.
  Value asBlock(const Value& inputs, const Part& part);
  /// The same for a part whose wires are not followed, and whose length is its serial depth.
  Value asCountedBlock(const Value& inputs, const Part& part);
  bool isCounting() const { return isCounting_; }

  /// Throws `Stuck` for a circuit that it cannot see into.
  Value apply(const Circuit& circuit, const Value& argument, const core::Term& term);
  /// The wires of this value go no further.
  void end(const Value& wires);

  /// The wires that join every counted gate, while a controlled box is being run. They change as variables
  /// do.
  Value& controls() { return controls_; }
  /// The depths of two arms were replaced by the larger, so they are only bounds.
  bool tookWorstArm = false;

 private:
  Value applyControlled(const Circuit& circuit, const Value& argument, const core::Term& term);
  Value applyAsOneGate(const Circuit& circuit, const Value& argument);
  Value applyAsBlock(const Circuit& circuit, const Value& argument, const core::Term& term);
  Value afterBlock(const Value& inputs, Outcome outcome, Expr length);
  void reach(Expr depth);

  Domain& domain_;
  Metric metric_;
  Watch watch_;
  Grain grain_;
  bool isCounting_ = false;
  Value controls_;
  bool underQuantumControl_ = false;
};

}  // namespace pqm::symbolic
