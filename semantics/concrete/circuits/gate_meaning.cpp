#include "semantics/concrete/circuits/gate_meaning.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

namespace pqm::concrete {

namespace {

/// 2π/2^k.
double phaseOfOrder(const mpz_class& order) {
  constexpr int kUnderflows = 2000;
  return std::ldexp(2 * std::numbers::pi,
                    order < kUnderflows ? -static_cast<int>(order.get_si()) : -kUnderflows);
}

}  // namespace

GateKind bareKind(GateKind kind) {
  using enum GateKind;
  switch (kind) {
    case CNOT:
    case Toffoli:
    case And:
    case Unand:
    case MCX:
    case IfX: return X;
    case CZ:
    case CCZ:
    case MCZ:
    case IfZ: return Z;
    case CR: return R;
    case CRdg: return Rdg;
    case CPhase: return Phase;
    case CSwap: return Swap;
    default: return kind;
  }
}

GateKind inverseKind(GateKind kind) {
  using enum GateKind;
  constexpr std::array<std::pair<GateKind, GateKind>, 6> kPairs{
      {{Init0, Term0}, {Init1, Term1}, {S, Sdg}, {T, Tdg}, {SX, SXdg}, {R, Rdg}}};
  for (const auto& [one, other] : kPairs) {
    if (kind == one || kind == other) return kind == one ? other : one;
  }
  return kind;
}

void setParameters(GateOperation& gate, const Value& parameter) {
  const double sign = gate.inverted ? -1 : 1;
  gate.angles = {};
  gate.order = 0;
  switch (infoOf(gate.kind).parameter) {
    case GateParameter::None: return;
    case GateParameter::Nat:
      if (gate.kind != GateKind::R && gate.kind != GateKind::Rdg) return;
      gate.order = parameter.asNat().toMpz();
      gate.angles[0] = (gate.kind == GateKind::R ? 1 : -1) * phaseOfOrder(gate.order);
      return;
    case GateParameter::Angle: gate.angles[0] = sign * parameter.asReal(); return;
    case GateParameter::ThreeAngles: {
      const Value& rest = parameter.second().second();
      gate.angles = {sign * parameter.first().asReal(), sign * parameter.second().first().asReal(),
                     sign * (rest.kind() == Value::Kind::Pair ? rest.first() : rest).asReal()};
      // U(θ, φ, λ) is undone by U(-θ, -λ, -φ).
      if (gate.inverted) std::swap(gate.angles[1], gate.angles[2]);
      return;
    }
  }
}

double wholePhaseOf(GateKind kind, const Value& parameter) {
  if (kind != GateKind::U) return 0;
  const Value& rest = parameter.second().second();
  return rest.kind() == Value::Kind::Pair ? rest.second().asReal() : 0;
}

}  // namespace pqm::concrete
