#include "semantics/concrete/circuits/depth_meter.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace pqm::concrete {
namespace {

// Paths enter and leave a box through its ports: two special ones, then its wires in order, then the free
// qubits of a schedule.

/// On the way in, the start of the wires that the box makes. On the way out, the end of its longest path.
constexpr std::size_t kInteriorPort = 0;
/// All controls at once, since each of them joins every counted gate.
constexpr std::size_t kControlPort = 1;
constexpr std::size_t kFirstWirePort = 2;

[[gnu::noinline]] std::size_t spareCount(const WireCounts& above) {
  if (above.qubits > Natural(std::numeric_limits<std::int32_t>::max())) Allowance::exceed(Limit::Memory);
  return above.qubits.small();
}

/// Moves the top of a stack of free qubits to the end of `ports`. Below its bottom are qubits not yet used.
void moveSpare(MeteredVector<Reach>& spare, MeteredVector<Reach>& ports, std::size_t count) {
  const auto moved = static_cast<std::ptrdiff_t>(std::min(count, spare.size()));
  std::move(spare.end() - moved, spare.end(), ports.end() - moved);
  spare.erase(spare.end() - moved, spare.end());
}

void addSpare(MeteredVector<Reach>& spare, MeteredVector<Reach>& ports, std::size_t wireCount) {
  for (std::size_t port = kFirstWirePort + wireCount; port < ports.size(); ++port)
    spare.push_back(std::move(ports[port]));
}

}  // namespace

DepthMeter::DepthMeter(GateTable& gates)
    : scale_(gates, GateWeights::counting(Metric::Gates), GateWeights::counting(Metric::TCount)) {
  passes_.push_back({.origin = PathLength(), .longest = PathLength()});
}

DepthMeter::DepthMeter(GateTable& gates, const DepthMeasure& measure, MeterId id)
    : scale_(gates, measure.weights), id_(id), isScheduled_(measure.isScheduled) {
  passes_.push_back({.origin = PathLength(), .longest = PathLength()});
}

void DepthMeter::read(WireId bit) {
  Pass& run = passes_.front();
  if (isScheduled_) raise(run.origin, run[bit]);
}

void DepthMeter::startWire(WireId wire) {
  Pass& run = passes_.front();
  run.wires.resize(std::max(run.wires.size(), static_cast<std::size_t>(wire) + 1));
  run[wire] = run.origin;
}

void DepthMeter::append(const Application& application, std::size_t wireCount) {
  passes_.front().wires.resize(wireCount);
  if (id_ == MeterId{} && appendPlainGate(application)) return;
  cross(crossingOf(passes_.front(), application));
  while (passes_.size() > 1) {
    Pass& pass = passes_.back();
    const Recording& recording = *pass.crossing.body->asRecording();
    if (pass.operationsDone == recording.size()) {
      finishPass();
      continue;
    }
    const std::size_t done = pass.operationsDone++;
    const Application next = recording[pass.crossing.manner.inverted ? recording.size() - 1 - done : done];
    spend(1 + next.inputs.size() + next.outputs.size());
    cross(crossingOf(pass, next));
  }
}

/// The common case of `cross`, which is simpler since a path reaches every wire of the run, and a block knows
/// its `depth` and `t_depth`.
[[gnu::flatten]] bool DepthMeter::appendPlainGate(const Application& application) {
  const Block* block = application.circuit->body().asBlock();
  if (block == nullptr || application.circuit->controlCount() > 0) return false;
  Pass& run = passes_.front();
  PathLength reach;
  for (const WireId wire : application.inputs) reach.raiseTo(*run[wire]);
  reach += block->depth;
  for (const WireId wire : application.outputs) run[wire] = reach;
  run.longest->raiseTo(reach);
  return true;
}

auto DepthMeter::crossingOf(const Pass& pass, const Application& application) const -> Crossing {
  const Circuit& circuit = *application.circuit;
  const std::size_t controls = circuit.controlCount();
  const Manner& outer = pass.crossing.manner;
  Crossing crossing{.body = &circuit.body(),
                    .manner = {.inverted = circuit.form().inverted != outer.inverted,
                               .isJoined = outer.isJoined || controls > 0,
                               .qubitControls = std::min(outer.qubitControls + circuit.form().qubitControls,
                                                         scale_.controlsThatMatter())},
                    .controls = application.inputs.first(controls),
                    .inputs = application.inputs.subspan(controls),
                    .outputs = application.outputs.subspan(controls)};
  if (outer.inverted) std::swap(crossing.inputs, crossing.outputs);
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
  if (pass.crossing.manner.isJoined) pass.control = reach;
  for (const WireId wire : crossing.controls) pass[wire] = reach;
}

std::size_t DepthMeter::spareTaken(const Crossing& crossing) const {
  const CircuitCosts& costs = crossing.body->costs();
  return isScheduled_ ? spareCount(crossing.manner.inverted ? costs.aboveOutputs : costs.aboveInputs) : 0;
}

std::size_t DepthMeter::spareLeft(const Crossing& crossing) const {
  const CircuitCosts& costs = crossing.body->costs();
  return isScheduled_ ? spareCount(crossing.manner.inverted ? costs.aboveInputs : costs.aboveOutputs) : 0;
}

std::size_t DepthMeter::portsIn(const Crossing& crossing) const {
  return kFirstWirePort + crossing.inputs.size() + spareTaken(crossing);
}

std::size_t DepthMeter::portsOut(const Crossing& crossing) const {
  return kFirstWirePort + crossing.outputs.size() + spareLeft(crossing);
}

/// Takes a path through a block, once the answers and the free qubits that it needs are there too.
[[gnu::noinline]] void DepthMeter::schedule(Pass& pass, const Crossing& crossing, Reach& reach) {
  raise(reach, pass.origin);
  for (std::size_t count = spareTaken(crossing); count > 0 && !pass.spare.empty(); --count) {
    raise(reach, pass.spare.back());
    pass.spare.pop_back();
  }
  if (reach) scale_.extend(*reach, *crossing.body, crossing.manner);
  spend(spareLeft(crossing));
  pass.spare.insert(pass.spare.end(), spareLeft(crossing), reach);
}

[[gnu::flatten]] void DepthMeter::crossBlock(Pass& pass, const Crossing& crossing) {
  Reach reach = controlsOf(pass, crossing);
  if (crossing.inputs.empty()) raise(reach, pass.origin);
  for (const WireId wire : crossing.inputs) raise(reach, pass[wire]);
  if (isScheduled_) {
    schedule(pass, crossing, reach);
  } else if (reach) {
    scale_.extend(*reach, *crossing.body, crossing.manner);
  }
  for (const WireId wire : crossing.outputs) pass[wire] = reach;
  setControls(pass, crossing, reach);
  raise(pass.longest, reach);
}

auto DepthMeter::enter(Pass& pass, const Crossing& crossing) -> Ports {
  Ports ports(portsIn(crossing));
  if (isScheduled_) {
    spend(spareTaken(crossing) + spareLeft(crossing));
    moveSpare(pass.spare, ports, spareTaken(crossing));
  }
  ports[kInteriorPort] = pass.origin;
  ports[kControlPort] = controlsOf(pass, crossing);
  for (std::size_t i = 0; i < crossing.inputs.size(); ++i)
    ports[kFirstWirePort + i] = pass[crossing.inputs[i]];
  return ports;
}

void DepthMeter::leave(Pass& pass, const Crossing& crossing, Ports ports) const {
  raise(pass.longest, ports[kInteriorPort]);
  setControls(pass, crossing, ports[kControlPort]);
  for (std::size_t i = 0; i < crossing.outputs.size(); ++i) {
    pass[crossing.outputs[i]] = std::move(ports[kFirstWirePort + i]);
  }
  if (isScheduled_) addSpare(pass.spare, ports, crossing.outputs.size());
}

void DepthMeter::cross(const Crossing& crossing) {
  Pass& pass = passes_.back();
  if (crossing.body->asBlock() != nullptr) return crossBlock(pass, crossing);
  DepthMemo& memo = crossing.body->asRecording()->depthMemo(id_, crossing.manner);
  // The matrix takes one pass for each port.
  if (memo.state == DepthMemo::State::Replaying && memo.replays >= portsIn(crossing))
    return startProbe(crossing, 0);
  Ports ports = enter(pass, crossing);
  if (memo.state == DepthMemo::State::HasMatrix) {
    spend(memo.matrix.size());
    Ports beyond(portsOut(crossing));
    for (const DepthMemo::Entry& entry : memo.matrix) {
      if (const Reach& start = ports[entry.from]) raise(beyond[entry.to], *start + entry.length);
    }
    return leave(pass, crossing, std::move(beyond));
  }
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
  const std::span<const WireId> inputs = crossing.manner.inverted ? recording.outputs() : recording.inputs();
  for (std::size_t i = 0; i < inputs.size(); ++i) pass[inputs[i]] = std::move(ports[kFirstWirePort + i]);
  addSpare(pass.spare, ports, inputs.size());
  passes_.push_back(std::move(pass));
}

void DepthMeter::startProbe(const Crossing& crossing, std::uint32_t port) {
  Ports ports(portsIn(crossing));
  ports[port] = PathLength();
  startPass(crossing, std::move(ports), port);
}

void DepthMeter::finishPass() {
  Pass pass = std::move(passes_.back());
  passes_.pop_back();
  const Crossing& crossing = pass.crossing;
  const Recording& recording = *crossing.body->asRecording();
  const std::span<const WireId> outputs = crossing.manner.inverted ? recording.inputs() : recording.outputs();
  Ports ports(portsOut(crossing));
  if (isScheduled_) moveSpare(pass.spare, ports, spareLeft(crossing));
  ports[kInteriorPort] = std::move(pass.longest);
  ports[kControlPort] = std::move(pass.control);
  for (std::size_t i = 0; i < outputs.size(); ++i) ports[kFirstWirePort + i] = std::move(pass[outputs[i]]);
  if (!pass.probedPort) return leave(passes_.back(), crossing, std::move(ports));

  DepthMemo& memo = recording.depthMemo(id_, crossing.manner);
  for (std::uint32_t port = 0; port < ports.size(); ++port) {
    if (Reach& reach = ports[port]) memo.matrix.push_back({*pass.probedPort, port, std::move(*reach)});
  }
  const std::uint32_t nextPort = *pass.probedPort + 1;
  if (memo.matrix.size() > work_ - pass.workAtStart) {
    memo = {.state = DepthMemo::State::CheaperToReplay};
  } else if (nextPort < portsIn(crossing)) {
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
