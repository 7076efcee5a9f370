#pragma once

#include <cstdint>
#include <optional>

#include "semantics/concrete/values/natural.hpp"

namespace pqm::concrete {

/// The most weight on any of some paths along wires. It has two lanes, each with weights of its own, so that
/// one walk gives both `depth` and `t_depth`.
struct PathLength {
  Natural first;
  Natural second;

  void raiseTo(const PathLength& other) {
    first.raiseTo(other.first);
    second.raiseTo(other.second);
  }
  PathLength& operator+=(const PathLength& other) {
    first += other.first;
    second += other.second;
    return *this;
  }
  PathLength operator+(const PathLength& other) const { return {first + other.first, second + other.second}; }
};

/// The longest paths that lead to a place, if any does.
using Reach = std::optional<PathLength>;

inline void raise(Reach& reach, const Reach& other) {
  if (!other) return;
  if (reach) return reach->raiseTo(*other);
  reach = other;
}

/// How the gates of a circuit run, which decides their names and what joins them.
struct Manner {
  bool inverted = false;
  /// A qubit or a bit joins every counted gate.
  bool isJoined = false;
  /// No more than make a difference to the weights.
  std::uint32_t qubitControls = 0;

  bool operator==(const Manner&) const = default;
};

/// Tells apart the meters of one run.
enum class MeterId : std::uint32_t {};

/// What one meter has learnt about the paths through a boxed circuit, run in one manner.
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
