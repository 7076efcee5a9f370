#include "semantics/circuit/gate.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <map>
#include <vector>

namespace pqm {
namespace {

/// X and Z with this many controls, or more, are `MCX` and `MCZ`.
constexpr std::uint32_t kManyControls = 3;

struct Alias {
  std::string_view spelling;
  std::string_view base;
  std::uint32_t controls;
};
constexpr std::array<Alias, 4> kAliases{
    {{"CNOT", "X", 1}, {"Toffoli", "X", 2}, {"MCX", "X", kManyControls}, {"MCZ", "Z", kManyControls}}};

/// Names that look controlled, though no control ever gives them: a user who writes one means a gate of their
/// own. Each stands for that gate, and with more `C`s before it for its controlled forms.
constexpr std::array<std::string_view, 3> kOwnNames{"CX", "CCCZ", "CCNOT"};

bool isOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::vector<GateInfo> makeTable() {
  using enum GateKind;
  using B = Bundle;
  using P = GateParameter;
  std::vector<GateInfo> table;
  const auto boundary = [&](GateKind kind, std::string_view spelling, B input, B output, bool irreversible) {
    table.push_back({kind, spelling, P::None, input, output, std::nullopt, irreversible});
  };
  const auto counted = [&](GateKind kind, std::string_view spelling, B wires, P parameter = P::None) {
    const GateName name(spelling);
    table.push_back({kind, spelling, parameter, wires, wires, name, name.isIrreversible()});
  };
  boundary(Init0, "Init0", B::Unit, B::Qubit, false);
  boundary(Init1, "Init1", B::Unit, B::Qubit, false);
  boundary(CInit0, "CInit0", B::Unit, B::Bit, true);
  boundary(CInit1, "CInit1", B::Unit, B::Bit, true);
  boundary(Term0, "Term0", B::Qubit, B::Unit, false);
  boundary(Term1, "Term1", B::Qubit, B::Unit, false);
  boundary(Discard, "Discard", B::Qubit, B::Unit, true);
  boundary(CDiscard, "CDiscard", B::Bit, B::Unit, true);
  counted(H, "H", B::Qubit);
  counted(X, "X", B::Qubit);
  counted(Y, "Y", B::Qubit);
  counted(Z, "Z", B::Qubit);
  counted(S, "S", B::Qubit);
  counted(Sdg, "Sdg", B::Qubit);
  counted(T, "T", B::Qubit);
  counted(Tdg, "Tdg", B::Qubit);
  counted(SX, "SX", B::Qubit);
  counted(SXdg, "SXdg", B::Qubit);
  counted(Reset, "Reset", B::Qubit);
  counted(R, "R", B::Qubit, P::Nat);
  counted(Rdg, "Rdg", B::Qubit, P::Nat);
  counted(Rx, "Rx", B::Qubit, P::Angle);
  counted(Ry, "Ry", B::Qubit, P::Angle);
  counted(Rz, "Rz", B::Qubit, P::Angle);
  counted(Phase, "Phase", B::Qubit, P::Angle);
  counted(U, "U", B::Qubit, P::ThreeAngles);
  counted(CNOT, "CNOT", B::TwoQubits);
  counted(CZ, "CZ", B::TwoQubits);
  counted(Swap, "Swap", B::TwoQubits);
  counted(CR, "CR", B::TwoQubits, P::Nat);
  counted(CRdg, "CRdg", B::TwoQubits, P::Nat);
  counted(CPhase, "CPhase", B::TwoQubits, P::Angle);
  counted(Toffoli, "Toffoli", B::ThreeQubits);
  counted(CCZ, "CCZ", B::ThreeQubits);
  counted(CSwap, "CSwap", B::ThreeQubits);
  counted(MCX, "MCX", B::RegisterAndQubit, P::Nat);
  counted(MCZ, "MCZ", B::RegisterAndQubit, P::Nat);
  table.push_back({Meas, "Meas", P::None, B::Qubit, B::Bit, GateName("Meas"), true});
  counted(MeasInto, "MeasInto", B::QubitAndBit);
  table.push_back({IfX, "IfX", P::None, B::BitAndQubit, B::BitAndQubit, GateName("X"), true});
  table.push_back({IfZ, "IfZ", P::None, B::BitAndQubit, B::BitAndQubit, GateName("Z"), true});
  counted(I, "I", B::Qubit);
  counted(Rxx, "Rxx", B::TwoQubits, P::Angle);
  counted(Rzz, "Rzz", B::TwoQubits, P::Angle);
  table.push_back(
      {And, "And", P::None, B::ThreeQubits, B::ThreeQubits, GateName::temporaryAnd("And"), false});
  table.push_back(
      {Unand, "Unand", P::None, B::ThreeQubits, B::ThreeQubits, GateName::temporaryAnd("Unand"), false});
  boundary(CSet0, "CSet0", B::Bit, B::Bit, true);
  boundary(CSet1, "CSet1", B::Bit, B::Bit, true);
  return table;
}

/// The input of the predefined gate that has this name and an inverse.
std::optional<Bundle> inputOfReversible(const GateName& name) {
  static const std::map<GateName, Bundle> inputs = [] {
    std::map<GateName, Bundle> all;
    for (const GateInfo& gate : predefinedGates()) {
      if (gate.countedAs && !gate.irreversible) all.emplace(*gate.countedAs, gate.input);
    }
    return all;
  }();
  const auto found = inputs.find(name);
  return found != inputs.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace

GateName::GateName(std::string_view spelling) {
  for (const Alias& alias : kAliases) {
    if (alias.spelling != spelling) continue;
    base_ = alias.base;
    controls_ = alias.controls;
    return;
  }
  std::size_t prefix = std::min(spelling.find_first_not_of('C'), spelling.size());
  for (const std::string_view own : kOwnNames) {
    if (spelling.ends_with(own) && spelling.size() - own.size() < prefix)
      prefix = spelling.size() - own.size();
  }
  controls_ = static_cast<std::uint32_t>(prefix);
  base_ = spelling.substr(prefix);
}

GateName GateName::temporaryAnd(std::string_view spelling) {
  GateName name(spelling);
  name.isTemporaryAnd_ = true;
  return name;
}

std::string GateName::spelling() const {
  for (const Alias& alias : kAliases) {
    if (alias.base == base_ && alias.controls == controls_) return std::string(alias.spelling);
  }
  return std::string(controls_, 'C') + base_;
}

GateName GateName::inverse() const {
  if (isTemporaryAnd_) return temporaryAnd(base_ == "And" ? "Unand" : "And");
  GateName result = *this;
  if (isOneOf(base_, {"S", "T", "SX", "R"})) result.base_ += "dg";
  if (isOneOf(base_, {"Sdg", "Tdg", "SXdg", "Rdg"})) result.base_.resize(base_.size() - 2);
  return result;
}

GateName GateName::controlled() const {
  if (isTemporaryAnd_) return GateName("MCX");
  // A `C` before a user's `NOT` spells a predefined gate, and gates are counted by their spelling.
  if (base_ == "NOT") return GateName("CNOT");
  GateName result = *this;
  if (controls_ < kManyControls || !isOneOf(base_, {"X", "Z"})) ++result.controls_;
  return result;
}

GateName GateName::uncontrolled() const {
  GateName result = *this;
  result.controls_ = 0;
  return result;
}

bool GateName::isPredefined() const { return isIrreversible() || inputOfReversible(uncontrolled()); }

std::optional<bool> GateName::isOnSeveralQubits() const {
  const std::optional<Bundle> input = inputOfReversible(uncontrolled());
  if (input) return controls_ > 0 || input != Bundle::Qubit;
  return isIrreversible() ? std::optional(false) : std::nullopt;
}

bool GateName::isT() const { return controls_ == 0 && isOneOf(base_, {"T", "Tdg"}); }
bool GateName::isToffoli() const {
  return isTemporaryAnd_ ? base_ == "And" : controls_ == 2 && isOneOf(base_, {"X", "Z"});
}
bool GateName::isMeasurement() const {
  return isTemporaryAnd_ ? base_ == "Unand" : controls_ == 0 && isOneOf(base_, {"Meas", "MeasInto"});
}
bool GateName::isRotation() const {
  return isOneOf(base_, {"R", "Rdg", "Rx", "Ry", "Rz", "Phase", "U", "Rxx", "Rzz"});
}
bool GateName::isNonClifford() const {
  if (!isPredefined() || isMeasurement() || base_ == "I") return false;
  return isT() || isToffoli() || isRotation() || controls_ > (isOneOf(base_, {"X", "Y", "Z"}) ? 1U : 0U);
}
bool GateName::isIrreversible() const {
  return controls_ == 0 && isOneOf(base_, {"Meas", "MeasInto", "Reset"});
}

std::span<const GateInfo> predefinedGates() {
  static const std::vector<GateInfo> table = makeTable();
  return table;
}

}  // namespace pqm
