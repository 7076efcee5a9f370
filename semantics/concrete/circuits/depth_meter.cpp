#include "semantics/concrete/circuits/depth_meter.hpp"

#include <algorithm>
#include <utility>

namespace pqm::concrete {
namespace {

// Paths enter and leave a box through its ports: two special ones, then its wires in order.

/// On the way in, the start of the wires that the box makes. On the way out, the end of its longest path.
constexpr std::size_t kInteriorPort = 0;
/// All controls at once, since each of them joins every counted gate.
constexpr std::size_t kControlPort = 1;
constexpr std::size_t kFirstWirePort = 2;

}  // namespace

DepthMeter::DepthMeter() { passes_.push_back({.origin = PathLength(), .longest = PathLength()}); }

void DepthMeter::startWire(WireId wire) {
  Pass& run = passes_.front();
  run.wires.resize(std::max(run.wires.size(), static_cast<std::size_t>(wire) + 1));
  run[wire] = run.origin;
}

void DepthMeter::append(const Application& application, std::size_t wireCount) {
  passes_.front().wires.resize(wireCount);
  if (appendPlainGate(application)) return;
  cross(crossingOf(passes_.front(), application));
  while (passes_.size() > 1) {
    Pass& pass = passes_.back();
    const Recording& recording = *pass.crossing.body->asRecording();
    if (pass.operationsDone == recording.size()) {
      finishPass();
      continue;
    }
    const std::size_t done = pass.operationsDone++;
    const Application next = recording[pass.crossing.inverted ? recording.size() - 1 - done : done];
    spend(1 + next.inputs.size() + next.outputs.size());
    cross(crossingOf(pass, next));
  }
}

/// The common case of `cross`, which is simpler since a path reaches every wire of the run.
[[gnu::flatten]] bool DepthMeter::appendPlainGate(const Application& application) {
  const Block* block = application.circuit->body().asBlock();
  if (block == nullptr || application.circuit->controlCount() > 0) return false;
  Pass& run = passes_.front();
  PathLength reach;
  for (const WireId wire : application.inputs) reach.raiseTo(*run[wire]);
  reach.gates += block->depth.gates;
  reach.tGates += block->depth.tGates;
  for (const WireId wire : application.outputs) run[wire] = reach;
  run.longest->raiseTo(reach);
  return true;
}

auto DepthMeter::crossingOf(const Pass& pass, const Application& application) -> Crossing {
  const Circuit& circuit = *application.circuit;
  const std::size_t controls = circuit.controlCount();
  Crossing crossing{.body = &circuit.body(),
                    .inverted = circuit.form().inverted != pass.crossing.inverted,
                    .controls = application.inputs.first(controls),
                    .inputs = application.inputs.subspan(controls),
                    .outputs = application.outputs.subspan(controls)};
  if (pass.crossing.inverted) std::swap(crossing.inputs, crossing.outputs);
  const Control own = circuit.form().qubitControls > 0 ? Control::Qubit : Control::Bit;
  crossing.control = std::max(pass.crossing.control, controls > 0 ? own : Control::None);
  return crossing;
}

Reach DepthMeter::controlsOf(Pass& pass, const Crossing& crossing) {
  if (!crossing.joinsControls()) return std::nullopt;
  Reach reach = pass.control;
  for (const WireId wire : crossing.controls) raise(reach, pass[wire]);
  return reach;
}

void DepthMeter::setControls(Pass& pass, const Crossing& crossing, const Reach& reach) {
  if (!crossing.joinsControls()) return;
  if (pass.crossing.control != Control::None) pass.control = reach;
  for (const WireId wire : crossing.controls) pass[wire] = reach;
}

void DepthMeter::crossBlock(Pass& pass, const Crossing& crossing, const Block& block) {
  Reach reach = controlsOf(pass, crossing);
  if (crossing.inputs.empty()) raise(reach, pass.origin);
  for (const WireId wire : crossing.inputs) raise(reach, pass[wire]);
  if (reach) {
    const PathLength& length = crossing.control == Control::None ? block.depth : block.serialDepth;
    reach->gates += length.gates;
    if (crossing.control != Control::Qubit) reach->tGates += length.tGates;
  }
  for (const WireId wire : crossing.outputs) pass[wire] = reach;
  setControls(pass, crossing, reach);
  raise(pass.longest, reach);
}

auto DepthMeter::enter(Pass& pass, const Crossing& crossing) -> Ports {
  Ports ports(kFirstWirePort + crossing.inputs.size());
  ports[kInteriorPort] = pass.origin;
  ports[kControlPort] = controlsOf(pass, crossing);
  for (std::size_t i = 0; i < crossing.inputs.size(); ++i)
    ports[kFirstWirePort + i] = pass[crossing.inputs[i]];
  return ports;
}

void DepthMeter::leave(Pass& pass, const Crossing& crossing, Ports ports) {
  raise(pass.longest, ports[kInteriorPort]);
  setControls(pass, crossing, ports[kControlPort]);
  for (std::size_t i = 0; i < crossing.outputs.size(); ++i) {
    pass[crossing.outputs[i]] = std::move(ports[kFirstWirePort + i]);
  }
}

void DepthMeter::cross(const Crossing& crossing) {
  Pass& pass = passes_.back();
  if (const Block* block = crossing.body->asBlock()) return crossBlock(pass, crossing, *block);
  Ports ports = enter(pass, crossing);
  DepthMemo& memo = crossing.body->asRecording()->depthMemo(crossing.inverted, crossing.control);
  if (memo.state == DepthMemo::State::HasMatrix) {
    spend(memo.matrix.size());
    Ports beyond(kFirstWirePort + crossing.outputs.size());
    for (const DepthMemo::Entry& entry : memo.matrix) {
      if (const Reach& start = ports[entry.from]) raise(beyond[entry.to], *start + entry.length);
    }
    return leave(pass, crossing, std::move(beyond));
  }
  // The matrix takes one pass for each port.
  if (memo.state == DepthMemo::State::Replaying && memo.replays >= ports.size())
    return startProbe(crossing, 0);
  ++memo.replays;
  startPass(crossing, std::move(ports), std::nullopt);
}

void DepthMeter::startPass(const Crossing& crossing, Ports ports, std::optional<std::uint32_t> probedPort) {
  const Recording& recording = *crossing.body->asRecording();
  Pass pass{.crossing = crossing,
            .probedPort = probedPort,
            .workAtStart = work_,
            .wires = MeteredVector<Reach>(recording.wireCount()),
            .origin = std::move(ports[kInteriorPort]),
            .control = std::move(ports[kControlPort])};
  spend(ports.size() + recording.wireCount());
  const std::span<const WireId> inputs = crossing.inverted ? recording.outputs() : recording.inputs();
  for (std::size_t i = 0; i < inputs.size(); ++i) pass[inputs[i]] = std::move(ports[kFirstWirePort + i]);
  passes_.push_back(std::move(pass));
}

void DepthMeter::startProbe(const Crossing& crossing, std::uint32_t port) {
  Ports ports(kFirstWirePort + crossing.inputs.size());
  ports[port] = PathLength();
  startPass(crossing, std::move(ports), port);
}

void DepthMeter::finishPass() {
  Pass pass = std::move(passes_.back());
  passes_.pop_back();
  const Crossing& crossing = pass.crossing;
  const Recording& recording = *crossing.body->asRecording();
  const std::span<const WireId> outputs = crossing.inverted ? recording.inputs() : recording.outputs();
  Ports ports(kFirstWirePort + outputs.size());
  ports[kInteriorPort] = std::move(pass.longest);
  ports[kControlPort] = std::move(pass.control);
  for (std::size_t i = 0; i < outputs.size(); ++i) ports[kFirstWirePort + i] = std::move(pass[outputs[i]]);
  if (!pass.probedPort) return leave(passes_.back(), crossing, std::move(ports));

  DepthMemo& memo = recording.depthMemo(crossing.inverted, crossing.control);
  for (std::uint32_t port = 0; port < ports.size(); ++port) {
    if (Reach& reach = ports[port]) memo.matrix.push_back({*pass.probedPort, port, std::move(*reach)});
  }
  const std::uint32_t nextPort = *pass.probedPort + 1;
  if (memo.matrix.size() > work_ - pass.workAtStart) {
    memo = {.state = DepthMemo::State::CheaperToReplay};
  } else if (nextPort < kFirstWirePort + crossing.inputs.size()) {
    return startProbe(crossing, nextPort);
  } else {
    memo.state = DepthMemo::State::HasMatrix;
  }
  cross(crossing);
}

void DepthMeter::spend(std::uint64_t work) {
  Allowance::spend(work);
  work_ += work;
}

}  // namespace pqm::concrete
