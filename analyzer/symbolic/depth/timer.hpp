#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "analyzer/symbolic/path.hpp"
#include "semantics/circuit/gate_weights.hpp"

namespace pqm::symbolic {

class Domain;

/// Gives each wire its depth, under some weights. Outside boxes it takes the place of charging
/// a circuit's costs.
class Timer {
 public:
  /// Every path ends at a wire's end or at an output, so looking there is enough. Looking at each gate
  /// instead makes larger formulas, and needs no depth that no later gate uses.
  enum class Watch : std::uint8_t { Ends, Gates };

  Timer(Domain& domain, GateWeights weights, Watch watch)
      : domain_(domain), weights_(std::move(weights)), watch_(watch) {}

  /// Throws `Stuck` for a circuit that it cannot see into.
  Value apply(const Circuit& circuit, const Value& argument, const core::Term& term);
  /// The wires of this value go no further.
  void end(const Value& wires);

  /// The wires that join every counted gate, while a controlled box is being run. They change as variables
  /// do.
  Value& controls() { return controls_; }

 private:
  /// `peeled` are controls of the circuit's own that have been taken off its interface.
  Value applyUnder(const std::vector<WireKind>& peeled, const Circuit& circuit, const Value& argument,
                   const core::Term& term);
  Value applyControlled(std::vector<WireKind> peeled, const Circuit& circuit, const Value& argument,
                        const core::Term& term);
  Value applyAsOneGate(const Circuit& circuit, const Value& argument);
  void reach(Expr depth);

  Domain& domain_;
  GateWeights weights_;
  Watch watch_;

  Value controls_;
  /// Those of the boxes that are being run. They are not in the counts of the circuits inside.
  std::vector<WireKind> enclosingControls_;
};

}  // namespace pqm::symbolic
