#include "semantics/concrete/circuits/path_scale.hpp"

#include <algorithm>
#include <utility>

namespace pqm::concrete {

PathScale::PathScale(GateTable& gates, GateWeights first, GateWeights second)
    : gates_(&gates),
      first_{std::move(first)},
      second_{std::move(second)},
      controlsThatMatter_(
          std::max(first_.weights.controlsThatMatter(), second_.weights.controlsThatMatter())) {}

/// Nothing is known of how a `gate` item arranges its gates, so they are taken in a row.
[[gnu::noinline]] Natural PathScale::weigh(Lane& lane, const CircuitBody& body, const Manner& manner) {
  const MeteredVector<GateCount>& parts = body.costs().gates;
  if (lane.weights.addends.empty() || parts.empty()) return {};
  Allowance::spend((parts.size() - 1) * (manner.qubitControls + std::size_t{1}));
  if (!manner.isJoined && !gates_->nameOf(parts.front().gate)) return leastOfUnknown(lane, body);
  Natural length;
  for (const GateCount& part : parts) {
    GateId gate = manner.inverted ? gates_->inverse(part.gate) : part.gate;
    for (std::uint32_t i = 0; i < manner.qubitControls; ++i) gate = gates_->controlled(gate);
    length += weightOf(lane, gate) * part.count;
  }
  return length;
}

/// A run is a witness against a budget, so it gives an unknown circuit only what any with its costs must
/// have.
Natural PathScale::leastOfUnknown(Lane& lane, const CircuitBody& body) {
  Natural heaviest = weightOf(lane, body.costs().gates.front().gate);
  Natural lightest = heaviest;
  for (const GateCount& part : body.costs().gates) {
    heaviest.raiseTo(weightOf(lane, part.gate));
    lightest = std::min(lightest, weightOf(lane, part.gate));
  }
  return std::max(heaviest, lightest * body.asBlock()->depth.first);
}

const Natural& PathScale::weightOf(Lane& lane, GateId gate) {
  const auto index = static_cast<std::size_t>(gate);
  while (lane.known.size() <= index) {
    Allowance::spend(lane.weights.addends.size());
    lane.known.emplace_back(gates_->weightOf(static_cast<GateId>(lane.known.size()), lane.weights));
  }
  return lane.known[index];
}

}  // namespace pqm::concrete
