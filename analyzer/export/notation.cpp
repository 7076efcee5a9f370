#include "analyzer/export/notation.hpp"

#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "semantics/source/text.hpp"

namespace pqm {
namespace {

constexpr std::string_view kItemKeyword = "gate ";

}  // namespace

std::optional<std::string> asFractionOfPi(double angle, std::string_view pi, std::string_view times) {
  constexpr double kLargestNumerator = 1024;
  // Every denominator is tried up to the first, and powers of two from there to the second.
  constexpr long kSmallDenominator = 16;
  constexpr long kLargestDenominator = 1L << 30U;
  const double size = std::abs(angle);
  if (size < std::numbers::pi / kLargestDenominator) return std::nullopt;
  for (long under = 1; under <= kLargestDenominator; under += under < kSmallDenominator ? 1 : under) {
    const double over = std::round(size / std::numbers::pi * static_cast<double>(under));
    if (!(over <= kLargestNumerator)) break;
    if (over == 0 || over * std::numbers::pi / static_cast<double>(under) != size) continue;
    return fmt::format("{}{}{}{}", angle < 0 ? "-" : "",
                       over == 1 ? "" : fmt::format("{:.0f}{}", over, times), pi,
                       under == 1 ? "" : fmt::format("/{}", under));
  }
  return std::nullopt;
}

std::size_t angleCountOf(GateKind kind) {
  const GateParameter parameter = infoOf(kind).parameter;
  return parameter == GateParameter::None ? 0 : parameter == GateParameter::ThreeAngles ? 3 : 1;
}

std::string countedNameOf(const GateOperation& gate) {
  GateName name(infoOf(gate.kind).spelling);
  for (std::size_t i = 0; i < gate.controls.size(); ++i) name = name.controlled();
  return name.spelling();
}

bool isGateItem(const OpaqueOperation& circuit) {
  return onOneLine(circuit.origin).starts_with(kItemKeyword);
}

std::optional<std::string> itemNameOf(const OpaqueOperation& circuit) {
  if (isGateItem(circuit)) {
    const std::string item = onOneLine(circuit.origin).substr(kItemKeyword.size());
    return item.substr(0, item.find_first_of(" (:"));
  }
  // An opaque gate of OpenQASM is one gate of its own name.
  if (circuit.contents.empty()) return std::nullopt;
  return circuit.contents.begin()->first.spelling();
}

}  // namespace pqm
