#include "semantics/names/predefined.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace pqm::names {
namespace {

std::size_t arityOf(GateParameter parameter) {
  if (parameter == GateParameter::None) return 0;
  return parameter == GateParameter::ThreeAngles ? 3 : 1;
}

std::vector<Predefined> makeTable() {
  using O = core::Operation;
  // clang-format off
  std::vector<Predefined> table{
      {"min", O::Min, 2}, {"max", O::Max, 2}, {"log2", O::Log2, 1}, {"clog2", O::CeilLog2, 1},
      {"sum", O::Sum, 1}, {"maximum", O::Maximum, 1},
      {"real", O::ToReal, 1}, {"pi", Special::Pi, 0}, {"sqrt", O::Sqrt, 1}, {"sin", O::Sin, 1}, {"cos", O::Cos, 1},
      {"asin", O::Asin, 1}, {"acos", O::Acos, 1}, {"atan", O::Atan, 1}, {"exp", O::Exp, 1}, {"ln", O::Ln, 1},
      {"pow", O::RealPower, 2},
      {"len", O::Length, 1}, {"split", O::Split, 2}, {"zip", O::Zip, 2}, {"unzip", O::Unzip, 1},
      {"reverse", O::Reverse, 1}, {kUnitListName, Special::UnitList, 1},
      {"inverse", O::Inverse, 1}, {"controlled", O::Controlled, 1}, {"conditional", O::Conditional, 1},
      {"adjoint", Special::Adjoint, 1}, {"with_control", Special::WithControl, 1}, {"dynlift", O::Dynlift, 1},
  };
  // clang-format on
  for (const GateInfo& gate : predefinedGates()) {
    // OpenQASM's assignments to bits would mean nothing under `conditional`.
    if (gate.kind == GateKind::CSet0 || gate.kind == GateKind::CSet1) continue;
    table.push_back({gate.spelling, gate.kind, arityOf(gate.parameter)});
  }
  return table;
}

}  // namespace

std::span<const Predefined> allPredefined() {
  static const std::vector<Predefined> table = makeTable();
  return table;
}

const Predefined* predefinedNamed(std::string_view name) {
  const auto table = allPredefined();
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const Predefined& entry) { return entry.name == name; });
  return found == table.end() ? nullptr : &*found;
}

std::string_view adviceOnForeignName(std::string_view name) {
  struct Advice {
    std::array<std::string_view, 4> names;
    std::string_view text;
  };
  static constexpr auto kAdvice = std::to_array<Advice>({
      {{"CX", "cx"}, "did you mean `CNOT`?"},
      {{"CCX", "ccx", "CCNOT"}, "did you mean `Toffoli`?"},
      {{"Hadamard", "hadamard"}, "did you mean `H`?"},
      {{"Measure", "measure", "M"}, "did you mean `Meas`?"},
      {{"Fredkin"}, "did you mean `CSwap`?"},
      {{"Qubit", "QInit0", "qinit0"}, "a new qubit is `Init0()`"},
      {{"CH", "CY", "CS", "CT"}, "give a gate a control as in `controlled(H)`"},
      {{"CRx", "CRy", "CRz"}, "give a gate a control as in `controlled(Rz(angle))`"},
      {{"True", "False"}, "the `Bool`s are `true` and `false`"},
      {{"and", "or"}, "write `&&` for \"and\", and `||` for \"or\""},
      {{"mod", "div"}, "write `%` for the remainder, and `/` to divide"},
      {{"π"}, "did you mean `pi`?"},
      {{"log"}, "did you mean `log2`, `clog2` or `ln`?"},
      {{"length"}, "did you mean `len`?"},
      {{"range"}, "the numbers from 0 to n - 1 are `0..n`"},
      {{"enumerate"}, "write `for (i, x) in zip(0..len(xs), xs)`"},
      {{"return"}, "there is no `return`: a block's value is its last expression, with no `;` after it"},
      {{"break", "continue"}, "a loop runs for every element; skip the rest with an `if`"},
      {{"elif"}, "write `else if`"},
      {{"_"}, "`_` stands in patterns only"},
  });
  for (const Advice& advice : kAdvice) {
    if (std::find(advice.names.begin(), advice.names.end(), name) != advice.names.end()) return advice.text;
  }
  return {};
}

}  // namespace pqm::names
