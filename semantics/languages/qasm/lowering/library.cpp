#include "semantics/languages/qasm/lowering/library.hpp"

#include <array>
#include <unordered_map>

namespace pqm::qasm {
namespace {

using enum GateKind;
using enum LibraryGate::Form;

// clang-format off
constexpr auto kGates = std::to_array<LibraryGate>({
    {"U", 3, 1, U}, {"CX", 0, 2, CNOT}, {"gphase", 1, 0, Phase, 0, GlobalPhase},
    {"id", 0, 1, I}, {"u0", 1, 1, I}, {"x", 0, 1, X}, {"y", 0, 1, Y}, {"z", 0, 1, Z}, {"h", 0, 1, H},
    {"s", 0, 1, S}, {"sdg", 0, 1, Sdg}, {"t", 0, 1, T}, {"tdg", 0, 1, Tdg}, {"sx", 0, 1, SX}, {"sxdg", 0, 1, SXdg},
    {"rx", 1, 1, Rx}, {"ry", 1, 1, Ry}, {"rz", 1, 1, Rz}, {"p", 1, 1, Phase}, {"phase", 1, 1, Phase},
    {"u1", 1, 1, Phase}, {"u2", 2, 1, U, 0, HalfTurn}, {"u3", 3, 1, U}, {"u", 3, 1, U},
    {"cx", 0, 2, CNOT}, {"cy", 0, 2, Y, 1}, {"cz", 0, 2, CZ}, {"ch", 0, 2, H, 1}, {"csx", 0, 2, SX, 1},
    {"swap", 0, 2, Swap}, {"crx", 1, 2, Rx, 1}, {"cry", 1, 2, Ry, 1}, {"crz", 1, 2, Rz, 1},
    {"cp", 1, 2, CPhase}, {"cphase", 1, 2, CPhase}, {"cu1", 1, 2, CPhase}, {"cu3", 3, 2, U, 1}, {"cu", 4, 2, U, 1},
    {"rxx", 1, 2, Rxx}, {"rzz", 1, 2, Rzz},
    {"ccx", 0, 3, Toffoli}, {"cswap", 0, 3, CSwap}, {"c3x", 0, 4, X, 3}, {"c4x", 0, 5, X, 4}, {"c3sqrtx", 0, 4, SX, 3},
    {"rccx", 0, 3, I, 0, Opaque, "RCCX"}, {"rc3x", 0, 4, I, 0, Opaque, "RC3X"},
});
// clang-format on

}  // namespace

std::span<const LibraryGate> libraryGates() { return kGates; }

const LibraryGate* libraryGateNamed(std::string_view name) {
  static const auto byName = [] {
    std::unordered_map<std::string_view, const LibraryGate*> table;
    for (const LibraryGate& gate : kGates) table.emplace(gate.name, &gate);
    return table;
  }();
  const auto found = byName.find(name);
  return found != byName.end() ? found->second : nullptr;
}

bool isLibraryFile(std::string_view name) {
  return name == "qelib1.inc" || name == "stdgates.inc" || name == kQuantinuumLibrary;
}

bool isBuiltIn(const LibraryGate& gate) {
  return gate.name == "U" || gate.name == "CX" || gate.name == "gphase";
}

}  // namespace pqm::qasm
