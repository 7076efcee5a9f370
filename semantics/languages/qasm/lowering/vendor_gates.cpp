#include "semantics/languages/qasm/lowering/vendor_gates.hpp"

#include <array>
#include <cstdint>
#include <span>

namespace pqm::qasm {
namespace {

struct Synonym {
  std::string_view name;
  std::string_view standard;
};

constexpr LibraryGate countedAs(std::string_view counted, std::string_view name, std::uint32_t angles,
                                std::uint32_t qubits) {
  return {name, angles, qubits, GateKind::I, 0, LibraryGate::Form::Opaque, counted};
}

// Metrics know a gate by its name alone. So a rotation that has none here is a `U`, or on two qubits a `CU`.
// clang-format off
constexpr auto kBraketSynonyms = std::to_array<Synonym>({
    {"h", "h"}, {"x", "x"}, {"y", "y"}, {"z", "z"}, {"s", "s"}, {"t", "t"}, {"rx", "rx"}, {"ry", "ry"}, {"rz", "rz"},
    {"cy", "cy"}, {"cz", "cz"}, {"swap", "swap"}, {"cswap", "cswap"},
    {"cnot", "cx"}, {"ccnot", "ccx"}, {"i", "id"}, {"si", "sdg"}, {"ti", "tdg"}, {"v", "sx"}, {"vi", "sxdg"},
    {"cv", "csx"}, {"phaseshift", "p"}, {"cphaseshift", "cp"}, {"xx", "rxx"}, {"zz", "rzz"},
});
constexpr std::array kBraketGates{
    countedAs("ECR", "ecr", 0, 2), countedAs("ISwap", "iswap", 0, 2),
    countedAs("CPhase", "cphaseshift00", 1, 2), countedAs("CPhase", "cphaseshift01", 1, 2),
    countedAs("CPhase", "cphaseshift10", 1, 2),
    countedAs("U", "prx", 2, 1), countedAs("U", "gpi", 1, 1), countedAs("U", "gpi2", 1, 1),
    countedAs("CU", "yy", 1, 2), countedAs("CU", "xy", 1, 2), countedAs("CU", "pswap", 1, 2),
    LibraryGate{.name = "ms", .angles = 3, .qubits = 2, .form = LibraryGate::Form::Opaque, .countedAs = "CU",
                .isLastAngleOptional = true},
};

constexpr auto kQuantinuumSynonyms = std::to_array<Synonym>({{"Rz", "rz"}, {"RZZ", "rzz"}});
constexpr std::array kQuantinuumGates{
    LibraryGate{"cs", 0, 2, GateKind::S, 1}, LibraryGate{"csdg", 0, 2, GateKind::Sdg, 1}, countedAs("ZZ", "ZZ", 0, 2),
    countedAs("U", "U1q", 2, 1), countedAs("CU", "Rxxyyzz", 3, 2), countedAs("CU", "Rxxyyzz_zphase", 5, 2),
};

constexpr auto kQiskitSynonyms = std::to_array<Synonym>({{"c3sx", "c3sqrtx"}, {"rcccx", "rc3x"}, {"iden", "id"}});
// clang-format on

const LibraryGate* lookUp(std::string_view name, std::span<const Synonym> synonyms,
                          std::span<const LibraryGate> gates = {}) {
  for (const Synonym& synonym : synonyms) {
    if (synonym.name == name) return libraryGateNamed(synonym.standard);
  }
  for (const LibraryGate& gate : gates) {
    if (gate.name == name) return &gate;
  }
  return nullptr;
}

}  // namespace

const LibraryGate* braketGateNamed(std::string_view name) {
  return lookUp(name, kBraketSynonyms, kBraketGates);
}

const LibraryGate* quantinuumGateNamed(std::string_view name) {
  return lookUp(name, kQuantinuumSynonyms, kQuantinuumGates);
}

const LibraryGate* olderQiskitGateNamed(std::string_view name) { return lookUp(name, kQiskitSynonyms); }

}  // namespace pqm::qasm
