#include "semantics/languages/pqm/names/predefined.hpp"

#include <algorithm>
#include <vector>

#include "semantics/languages/pqm/syntax/tree.hpp"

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
      {"cdiv", O::CeilDivide, 2}, {"isqrt", O::FloorSqrt, 1}, {"gcd", O::Gcd, 2}, {"pow_mod", O::PowerMod, 3},
      {"xor", O::BitXor, 2}, {"popcount", O::Popcount, 1}, {"bit", O::TestBit, 2}, {"range", O::SteppedRange, 3},
      {"lg", O::Lg, 1}, {"floor", O::Floor, 1}, {"ceil", O::Ceil, 1}, {syntax::kFlattenName, O::Flatten, 1},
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

}  // namespace pqm::names
