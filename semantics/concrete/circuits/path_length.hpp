#pragma once

#include <cstdint>
#include <optional>

#include "semantics/concrete/values/natural.hpp"

namespace pqm::concrete {

/// The most counted gates, and the most T gates, on any of some paths along wires.
struct PathLength {
  Natural gates;
  Natural tGates;

  void raiseTo(const PathLength& other) {
    gates.raiseTo(other.gates);
    tGates.raiseTo(other.tGates);
  }
  PathLength operator+(const PathLength& other) const { return {gates + other.gates, tGates + other.tGates}; }
};

/// The longest paths that lead to a place, if any does.
using Reach = std::optional<PathLength>;

inline void raise(Reach& reach, const Reach& other) {
  if (!other) return;
  if (reach) return reach->raiseTo(*other);
  reach = other;
}

/// What joins every counted gate of a circuit. A qubit outranks a bit, since it also renames the T gates.
enum class Control : std::uint8_t { None, Bit, Qubit };

/// What has been learnt about the paths through a boxed circuit, run in one direction under one control.
struct DepthMemo {
  /// The longest paths from one port to another; `depth_meter.cpp` says what the ports are.
  struct Entry {
    std::uint32_t from;
    std::uint32_t to;
    PathLength length;
  };
  enum class State : std::uint8_t { Replaying, HasMatrix, CheaperToReplay };

  State state = State::Replaying;
  std::size_t replays = 0;
  /// A sparse max-plus matrix.
  MeteredVector<Entry> matrix;
};

}  // namespace pqm::concrete
