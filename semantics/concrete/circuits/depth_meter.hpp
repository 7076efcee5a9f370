#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "semantics/concrete/circuits/path_scale.hpp"

namespace pqm::concrete {

/// Measures depths exactly as if every box were written out.
///
/// A box is replayed, until that has cost as much as working out the longest path from each of its inputs to
/// each of its outputs. From then on it costs the size of that matrix, so k doublings of a box take time in
/// proportion to k. Boxes may nest to any depth, since replays wait on a stack of their own.
///
/// In a schedule, freed qubits wait on a stack. A box reaches only as far into it as its qubits rise, so
/// those are just more of its inputs and outputs.
class DepthMeter {
 public:
  /// Of `depth` and `t_depth`, in that order.
  explicit DepthMeter(GateTable& gates);
  /// Of one more depth, in the first lane. No other meter of the run has the id, which is not 0.
  DepthMeter(GateTable& gates, const DepthMeasure& measure, MeterId id);

  /// Starts an input of the run at depth 0.
  void startWire(WireId wire);
  /// Every id is below `wireCount`.
  void append(const Application& application, std::size_t wireCount);
  /// The program learns the value of a bit of the run.
  void read(WireId bit);
  const PathLength& longest() const { return *passes_.front().longest; }

 private:
  /// An application, as the pass that meets it runs it.
  struct Crossing {
    const CircuitBody* body = nullptr;
    /// With the pass's own.
    Manner manner;
    std::span<const WireId> controls;
    std::span<const WireId> inputs;
    std::span<const WireId> outputs;

    bool joinsControls() const { return manner.isJoined && body->hasCountedGates(); }
  };

  /// One walk through a box; or, at the bottom of the stack, through the run.
  struct Pass {
    Crossing crossing;
    /// Set while it works out the matrix: the one port at which its paths start.
    std::optional<std::uint32_t> probedPort;
    std::size_t operationsDone = 0;
    std::uint64_t workAtStart = 0;
    MeteredVector<Reach> wires;
    /// In a schedule: the free qubits, with the one freed last at the back.
    MeteredVector<Reach> spare;
    /// What a new wire starts from; in a schedule, what every gate waits for.
    Reach origin;
    Reach control;
    Reach longest;

    Reach& operator[](WireId wire) { return wires[static_cast<std::size_t>(wire)]; }
  };
  using Ports = MeteredVector<Reach>;

  Crossing crossingOf(const Pass& pass, const Application& application) const;
  static Reach controlsOf(Pass& pass, const Crossing& crossing);
  static void setControls(Pass& pass, const Crossing& crossing, const Reach& reach);
  /// How many free qubits it takes on the way in, and leaves on the way out. None, outside a schedule.
  std::size_t spareTaken(const Crossing& crossing) const;
  std::size_t spareLeft(const Crossing& crossing) const;
  std::size_t portsIn(const Crossing& crossing) const;
  std::size_t portsOut(const Crossing& crossing) const;
  void crossBlock(Pass& pass, const Crossing& crossing);
  void schedule(Pass& pass, const Crossing& crossing, Reach& reach);
  Ports enter(Pass& pass, const Crossing& crossing);
  void leave(Pass& pass, const Crossing& crossing, Ports ports) const;

  bool appendPlainGate(const Application& application);
  void cross(const Crossing& crossing);
  void startPass(const Crossing& crossing, Ports ports, std::optional<std::uint32_t> probedPort);
  void startProbe(const Crossing& crossing, std::uint32_t port);
  void finishPass();
  void spend(std::uint64_t work);

  PathScale scale_;
  MeterId id_{};
  bool isScheduled_ = false;
  MeteredVector<Pass> passes_;
  std::uint64_t work_ = 0;
};

}  // namespace pqm::concrete
