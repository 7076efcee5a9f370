#include "tests/analyzer/library/simulator.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <stdexcept>
#include <string>
#include <utility>

#include "semantics/concrete/circuit_observer.hpp"

namespace pqm::test {
namespace {

/// Below this, an amplitude is rounding error.
constexpr double kNegligible = 1e-12;

/// Indexed by the new value, then the old.
using Matrix = std::array<std::array<Amplitude, 2>, 2>;
using Outcomes = std::vector<bool>;

Matrix phaseBy(double angle) { return {{{1, 0}, {0, std::polar(1.0, angle)}}}; }

Matrix matrixOf(const GateOperation& gate) {
  using std::numbers::pi;
  const double root = 1 / std::numbers::sqrt2;
  const double angle = gate.angles[0];
  const Amplitude up(0.5, 0.5);
  const Amplitude down(0.5, -0.5);
  switch (gate.kind) {
    case GateKind::H: return {{{root, root}, {root, -root}}};
    case GateKind::X: return {{{0, 1}, {1, 0}}};
    case GateKind::SX: return {{{up, down}, {down, up}}};
    case GateKind::SXdg: return {{{down, up}, {up, down}}};
    case GateKind::Z: return phaseBy(pi);
    case GateKind::S: return phaseBy(pi / 2);
    case GateKind::Sdg: return phaseBy(-pi / 2);
    case GateKind::T: return phaseBy(pi / 4);
    case GateKind::Tdg: return phaseBy(-pi / 4);
    case GateKind::R:
    case GateKind::Rdg:
    case GateKind::Phase: return phaseBy(angle);
    case GateKind::Rz: return {{{std::polar(1.0, -angle / 2), 0}, {0, std::polar(1.0, angle / 2)}}};
    case GateKind::Ry:
      return {{{std::cos(angle / 2), -std::sin(angle / 2)}, {std::sin(angle / 2), std::cos(angle / 2)}}};
    default: throw std::runtime_error("no matrix for " + std::string(infoOf(gate.kind).spelling));
  }
}

Basis maskOf(QubitIndex qubit) {
  if (static_cast<unsigned>(qubit) >= 64) throw std::runtime_error("too many qubits to simulate");
  return Basis{1} << static_cast<unsigned>(qubit);
}

/// Follows one branch for all inputs at once, so that their relative phases are kept. A free qubit is 0.
class BranchSimulator final : public CircuitObserver {
 public:
  /// Takes the given outcomes and then any that can happen, and adds the turns not taken to `pending`.
  BranchSimulator(Outcomes outcomes, std::vector<Outcomes>& pending)
      : outcomes_(std::move(outcomes)), pending_(pending) {}

  const Branch& branch() const { return branch_; }

  void input(PhysicalWire wire) override {
    if (wire.kind != WireKind::Qubit) throw std::runtime_error("only qubits can be inputs");
    const std::vector<Entry> zeros = entries_;
    for (const Entry& entry : zeros)
      entries_.push_back(
          {entry.input + inputStates_, entry.qubits | maskOf(wire.asQubit()), entry.amplitude});
    inputStates_ *= 2;
  }

  void beginWire(PhysicalWire wire, bool value) override {
    if (wire.kind == WireKind::Bit) {
      bits_[wire.asBit()] = value;
    } else if (value) {
      flip(wire.asQubit());
    }
  }

  void endWire(PhysicalWire wire, WireEnd end) override {
    if (wire.kind == WireKind::Bit) return;
    const QubitIndex qubit = wire.asQubit();
    const bool value = end == WireEnd::Discarded ? collapse(qubit) : end == WireEnd::KnownOne;
    if (canBe(qubit, !value)) throw std::runtime_error("a qubit ends with a value other than the one stated");
    if (value) flip(qubit);
  }

  void gate(const GateOperation& gate) override {
    if (!allSet(gate.conditions)) return;
    Basis controls = 0;
    for (const QubitIndex control : gate.controls) controls |= maskOf(control);
    if (gate.kind == GateKind::Swap) {
      const Basis first = maskOf(gate.targets[0]);
      const Basis second = maskOf(gate.targets[1]);
      const Matrix x = matrixOf({.kind = GateKind::X});
      apply(x, controls | first, second);
      apply(x, controls | second, first);
      apply(x, controls | first, second);
    } else {
      apply(matrixOf(gate), controls, maskOf(gate.targets[0]));
    }
  }

  void measure(const MeasureOperation& measurement) override {
    if (allSet(measurement.conditions)) bits_[measurement.bit] = collapse(measurement.qubit);
  }

  void opaque(const OpaqueOperation& /*circuit*/) override {
    throw std::runtime_error("a circuit known only by its costs cannot be simulated");
  }

  bool dynlift(BitIndex bit, bool /*planned*/) override { return bits_.at(bit); }

  void result(std::span<const PhysicalWire> wires) override {
    branch_.resize(inputStates_);
    for (const Entry& entry : entries_) {
      Basis output = 0;
      for (std::size_t i = 0; i < wires.size(); ++i) {
        const bool value = wires[i].kind == WireKind::Bit ? bits_.at(wires[i].asBit())
                                                          : entry.has(maskOf(wires[i].asQubit()));
        if (value) output |= Basis{1} << i;
      }
      branch_[entry.input][output] = entry.amplitude;
    }
  }

 private:
  /// One element of the matrix of the circuit so far.
  struct Entry {
    Basis input = 0;
    Basis qubits = 0;
    Amplitude amplitude = 1;

    bool has(Basis ones) const { return (qubits & ones) == ones; }
  };

  bool allSet(std::span<const BitIndex> conditions) const {
    return std::all_of(conditions.begin(), conditions.end(), [&](BitIndex bit) { return bits_.at(bit); });
  }

  bool canBe(QubitIndex qubit, bool value) const {
    return std::any_of(entries_.begin(), entries_.end(),
                       [&](const Entry& entry) { return entry.has(maskOf(qubit)) == value; });
  }

  void flip(QubitIndex qubit) {
    for (Entry& entry : entries_) entry.qubits ^= maskOf(qubit);
  }

  void apply(const Matrix& matrix, Basis controls, Basis target) {
    const bool flips = matrix[0][0] == 0.0;
    if (!flips && matrix[1][0] != 0.0) return mix(matrix, controls, target);
    for (Entry& entry : entries_) {
      if (!entry.has(controls)) continue;
      const bool old = entry.has(target);
      entry.amplitude *= matrix[old != flips][old];
      if (flips) entry.qubits ^= target;
    }
  }

  /// The slow case, for a gate that makes superpositions.
  void mix(const Matrix& matrix, Basis controls, Basis target) {
    std::map<std::pair<Basis, Basis>, Amplitude> sums;
    for (const Entry& entry : entries_) {
      if (entry.has(controls)) {
        sums[{entry.input, entry.qubits & ~target}] += matrix[0][entry.has(target)] * entry.amplitude;
        sums[{entry.input, entry.qubits | target}] += matrix[1][entry.has(target)] * entry.amplitude;
      } else {
        sums[{entry.input, entry.qubits}] = entry.amplitude;
      }
    }
    entries_.clear();
    for (const auto& [position, amplitude] : sums)
      if (std::abs(amplitude) > kNegligible) entries_.push_back({position.first, position.second, amplitude});
  }

  bool collapse(QubitIndex qubit) {
    if (!canBe(qubit, false)) return true;
    if (!canBe(qubit, true)) return false;
    if (taken_ == outcomes_.size()) {
      pending_.emplace_back(outcomes_).push_back(true);
      outcomes_.push_back(false);
    }
    const bool value = outcomes_[taken_++];
    std::erase_if(entries_, [&](const Entry& entry) { return entry.has(maskOf(qubit)) != value; });
    return value;
  }

  std::vector<Entry> entries_{Entry{}};
  Basis inputStates_ = 1;
  std::map<BitIndex, bool> bits_;
  /// Of the measurements that could go either way.
  Outcomes outcomes_;
  std::size_t taken_ = 0;
  std::vector<Outcomes>& pending_;
  Branch branch_;
};

}  // namespace

std::vector<Branch> simulate(const core::EntryPlan& plan, const RunInputs& inputs) {
  std::vector<Branch> branches;
  std::vector<Outcomes> pending(1);
  while (!pending.empty()) {
    Outcomes outcomes = std::move(pending.back());
    pending.pop_back();
    BranchSimulator simulator(std::move(outcomes), pending);
    const RunResult run = runEntry(plan, inputs, {.circuit = &simulator});
    if (run.problem) throw std::runtime_error(run.problem->message);
    branches.push_back(simulator.branch());
  }
  return branches;
}

}  // namespace pqm::test
