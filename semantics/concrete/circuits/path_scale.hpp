#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "semantics/circuit/gate_weights.hpp"
#include "semantics/concrete/circuits/circuit.hpp"

namespace pqm::concrete {

/// Says what a block adds to a path, under the weights of each lane of a `PathLength`.
class PathScale {
 public:
  PathScale(GateTable& gates, GateWeights first, GateWeights second = {});

  std::uint32_t controlsThatMatter() const { return controlsThatMatter_; }
  void extend(PathLength& path, const CircuitBody& block, const Manner& manner) {
    extend(path.first, first_, block, manner);
    extend(path.second, second_, block, manner);
  }

 private:
  struct Lane {
    GateWeights weights;
    std::optional<Metric> statedAs = weights.statedAs();
    /// By `GateId`, as far as they have been needed.
    std::vector<Natural> known;
  };

  void extend(Natural& length, Lane& lane, const CircuitBody& body, const Manner& manner) {
    const PathLength& stated = manner.isJoined ? body.asBlock()->serialDepth : body.asBlock()->depth;
    if (!lane.statedAs) {
      length += weigh(lane, body, manner);
    } else if (*lane.statedAs == Metric::Depth) {
      length += stated.first;
    } else if (manner.qubitControls == 0) {
      length += stated.second;
    }
  }
  Natural weigh(Lane& lane, const CircuitBody& body, const Manner& manner);
  Natural leastOfUnknown(Lane& lane, const CircuitBody& body);
  const Natural& weightOf(Lane& lane, GateId gate);

  GateTable* gates_;
  Lane first_;
  Lane second_;
  std::uint32_t controlsThatMatter_;
};

}  // namespace pqm::concrete
