#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "semantics/concrete/circuits/circuit.hpp"

namespace pqm::concrete {

/// Measures `depth` and `t_depth` exactly as if every box were written out.
///
/// A box is replayed, until that has cost as much as working out the longest path from each of its inputs to
/// each of its outputs. From then on it costs the size of that matrix, so k doublings of a box take time in
/// proportion to k. Boxes may nest to any depth, since replays wait on a stack of their own.
class DepthMeter {
 public:
  DepthMeter();

  /// Starts an input of the run at depth 0.
  void startWire(WireId wire);
  /// Every id is below `wireCount`.
  void append(const Application& application, std::size_t wireCount);
  const PathLength& longest() const { return *passes_.front().longest; }

 private:
  /// An application, as the pass that meets it runs it.
  struct Crossing {
    const CircuitBody* body = nullptr;
    bool inverted = false;
    /// The stronger of its own controls and the pass's.
    Control control = Control::None;
    std::span<const WireId> controls;
    std::span<const WireId> inputs;
    std::span<const WireId> outputs;

    bool joinsControls() const { return control != Control::None && body->hasCountedGates(); }
  };

  /// One walk through a box; or, at the bottom of the stack, through the run.
  struct Pass {
    Crossing crossing;
    /// Set while it works out the matrix: the one port at which its paths start.
    std::optional<std::uint32_t> probedPort;
    std::size_t operationsDone = 0;
    std::uint64_t workAtStart = 0;
    MeteredVector<Reach> wires;
    /// What a new wire starts from.
    Reach origin;
    Reach control;
    Reach longest;

    Reach& operator[](WireId wire) { return wires[static_cast<std::size_t>(wire)]; }
  };
  using Ports = MeteredVector<Reach>;

  static Crossing crossingOf(const Pass& pass, const Application& application);
  static Reach controlsOf(Pass& pass, const Crossing& crossing);
  static void setControls(Pass& pass, const Crossing& crossing, const Reach& reach);
  static void crossBlock(Pass& pass, const Crossing& crossing, const Block& block);
  static Ports enter(Pass& pass, const Crossing& crossing);
  static void leave(Pass& pass, const Crossing& crossing, Ports ports);

  bool appendPlainGate(const Application& application);
  void cross(const Crossing& crossing);
  void startPass(const Crossing& crossing, Ports ports, std::optional<std::uint32_t> probedPort);
  void startProbe(const Crossing& crossing, std::uint32_t port);
  void finishPass();
  void spend(std::uint64_t work);

  MeteredVector<Pass> passes_;
  std::uint64_t work_ = 0;
};

}  // namespace pqm::concrete
