#include "analyzer/export/qasm_gates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include <fmt/format.h>

#include "analyzer/export/notation.hpp"
#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

/// A gate's names with no control, with one, and so on, as far as each version has them.
struct Names {
  GateKind kind;
  std::array<std::string_view, 5> inTwo;
  std::array<std::string_view, 3> inThree;

  std::string_view in(QasmVersion version, std::size_t controls) const {
    if (version == QasmVersion::Two) return controls < inTwo.size() ? inTwo[controls] : "";
    return controls < inThree.size() ? inThree[controls] : "";
  }
};

// Where Qiskit's `qelib1.inc` has two names for a gate, this takes the one that the original has too.
constexpr std::array<Names, 20> kNames{{
    {GateKind::I, {"id"}, {"id"}},
    {GateKind::H, {"h", "ch"}, {"h", "ch"}},
    {GateKind::X, {"x", "cx", "ccx", "c3x", "c4x"}, {"x", "cx", "ccx"}},
    {GateKind::Y, {"y", "cy"}, {"y", "cy"}},
    {GateKind::Z, {"z", "cz", "ccz", "c3z", "c4z"}, {"z", "cz"}},
    {GateKind::S, {"s"}, {"s"}},
    {GateKind::Sdg, {"sdg"}, {"sdg"}},
    {GateKind::T, {"t"}, {"t"}},
    {GateKind::Tdg, {"tdg"}, {"tdg"}},
    {GateKind::SX, {"sx", "csx", "", "c3sqrtx"}, {"sx"}},
    {GateKind::SXdg, {"sxdg", "csxdg"}, {"inv @ sx"}},
    {GateKind::Reset, {"reset"}, {"reset"}},
    {GateKind::Rx, {"rx", "crx"}, {"rx", "crx"}},
    {GateKind::Ry, {"ry", "cry"}, {"ry", "cry"}},
    {GateKind::Rz, {"rz", "crz"}, {"rz", "crz"}},
    {GateKind::Phase, {"u1", "cu1", "ccu1"}, {"p", "cp"}},
    {GateKind::U, {"u3", "cu3"}, {"U", "cu"}},
    {GateKind::Swap, {"swap", "cswap"}, {"swap", "cswap"}},
    {GateKind::Rxx, {"rxx"}, {"rxx"}},
    {GateKind::Rzz, {"rzz"}, {"rzz"}},
}};

struct Definition {
  QasmVersion version;
  std::string_view name;
  std::string_view statement;
};

constexpr std::array<Definition, 7> kDefinitions{{
    {QasmVersion::Two, "ccz", "gate ccz a0, a1, b { h b; ccx a0, a1, b; h b; }"},
    {QasmVersion::Two, "c3z", "gate c3z a0, a1, a2, b { h b; c3x a0, a1, a2, b; h b; }"},
    {QasmVersion::Two, "c4z", "gate c4z a0, a1, a2, a3, b { h b; c4x a0, a1, a2, a3, b; h b; }"},
    {QasmVersion::Two, "csxdg", "gate csxdg a, b { h b; cu1(-pi/2) a, b; h b; }"},
    {QasmVersion::Two, "ccu1",
     "gate ccu1(theta) a0, a1, b { cu1(theta/2) a1, b; cx a0, a1; cu1(-theta/2) a1, b; cx a0, a1; "
     "cu1(theta/2) a0, b; }"},
    {QasmVersion::Three, "rxx", "gate rxx(theta) a, b { cx a, b; rx(theta) a; cx a, b; }"},
    {QasmVersion::Three, "rzz", "gate rzz(theta) a, b { cx a, b; rz(theta) b; cx a, b; }"},
}};

/// The angle of a gate that is `Phase` of it.
std::optional<double> phaseOf(const GateOperation& gate) {
  using std::numbers::pi;
  switch (gate.kind) {
    case GateKind::S: return pi / 2;
    case GateKind::Sdg: return -pi / 2;
    case GateKind::T: return pi / 4;
    case GateKind::Tdg: return -pi / 4;
    case GateKind::R:
    case GateKind::Rdg: return gate.angles[0];
    default: return std::nullopt;
  }
}

/// Reads back as the same double. A literal always has a point: version 2 asks for it, and some readers of
/// version 3 take no integer for an angle.
std::string literalOf(double angle) {
  if (std::optional<std::string> fraction = asFractionOfPi(angle, "pi", "*")) return std::move(*fraction);
  std::string text = fmt::format("{}", angle == 0 ? 0 : angle);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

const Names* namesOf(GateKind kind) {
  const auto* found =
      std::find_if(kNames.begin(), kNames.end(), [&](const Names& names) { return names.kind == kind; });
  return found != kNames.end() ? found : nullptr;
}

[[noreturn]] void refuseControls(const GateOperation& gate) {
  fail(Code::Unsupported, {},
       fmt::format("OpenQASM 2 has no gate for {}, which is {} with {}", ticked(countedNameOf(gate)),
                   ticked(infoOf(gate.kind).spelling), counted(gate.controls.size(), "control")),
       "`--to qasm3` takes any number of controls");
}

/// Version 3 takes a gate's angles modulo 2π. A rotation has the period 4π, so that would cost it a sign,
/// which shows under a control. This brings its angle into [0, 2π), and gives the modifier that makes up for
/// it.
std::string_view keepSignOfRotation(GateKind kind, std::vector<double>& angles) {
  constexpr double kTurn = 2 * std::numbers::pi;
  if (kind == GateKind::Phase || angles.empty()) return "";
  const double turned = std::remainder(angles[0], 2 * kTurn);
  angles[0] = std::abs(turned);
  if (angles[0] == kTurn && kind == GateKind::U) {
    angles = {0, angles[1], angles[2], kTurn / 2};
    return "";
  }
  if (angles[0] == kTurn) {
    angles[0] /= 2;
    return "pow(2) @ ";
  }
  if (turned >= 0) return "";
  if (kind == GateKind::U) angles = {angles[0], -angles[2], -angles[1], 0};
  return "inv @ ";
}

void ensureFinite(const GateOperation& gate) {
  if (std::all_of(gate.angles.begin(), gate.angles.end(), [](double angle) { return std::isfinite(angle); }))
    return;
  fail(Code::Unsupported, {},
       fmt::format("an angle of {} is not a finite number", ticked(countedNameOf(gate))),
       "it comes from an overflow or an undefined operation, or from a value that no flag gives: a `Real` "
       "inside a list argument, or an `extern`");
}

}  // namespace

QasmGate qasmGateFor(const GateOperation& gate, QasmVersion version) {
  ensureFinite(gate);
  const std::size_t controls = gate.controls.size();
  const Names* names = namesOf(gate.kind);
  std::vector<double> angles(gate.angles.begin(), gate.angles.begin() + angleCountOf(gate.kind));
  if (names == nullptr || (version == QasmVersion::Two && controls > 0 && phaseOf(gate))) {
    names = namesOf(GateKind::Phase);
    angles = {phaseOf(gate).value()};
  }
  // The controls that the name holds; a modifier adds the others. The editions of version 3 disagree on the
  // phase of `ctrl @ U`, and not on that of `cu`.
  std::size_t named = controls;
  if (names->in(version, controls).empty()) {
    if (version == QasmVersion::Two) refuseControls(gate);
    named = gate.kind == GateKind::U ? 1 : 0;
  }
  const std::string_view name = names->in(version, named);
  if (name == "cu") angles.push_back(0);

  QasmGate result;
  if (version == QasmVersion::Three && controls > 0) result.call = keepSignOfRotation(names->kind, angles);
  if (named < controls)
    result.call += controls - named == 1 ? "ctrl @ " : fmt::format("ctrl({}) @ ", controls - named);
  result.call += name;
  for (std::size_t i = 0; i < angles.size(); ++i) {
    result.call += (i == 0 ? "(" : ", ") + literalOf(angles[i]);
  }
  if (!angles.empty()) result.call += ')';
  for (const Definition& definition : kDefinitions) {
    if (definition.version == version && definition.name == name) result.definition = definition.statement;
  }
  return result;
}

std::optional<std::string_view> qasmNameFor(const OpaqueOperation& circuit, QasmVersion version) {
  if (version != QasmVersion::Two || !circuit.controls.empty()) return std::nullopt;
  const std::optional<std::string> name = isGateItem(circuit) ? std::nullopt : itemNameOf(circuit);
  if (name == "RCCX" && circuit.inputs.size() == 3) return "rccx";
  if (name == "RC3X" && circuit.inputs.size() == 4 && !circuit.inverted) return "rc3x";
  return std::nullopt;
}

}  // namespace pqm
