// From text to core terms, at two sizes: the bytes per second fall if a reader is not linear.

#include <cstdint>
#include <string>

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "semantics/load/program.hpp"

namespace pqm {
namespace {

struct Sample {
  Language language;
  const char* heading;
  /// Repeated, with its number for `{0}`.
  const char* part;
};

constexpr Sample kPqmDefinitions{Language::Pqm, "", R"(
def stage{0}(qs: Qubit[n]) = {{
  let parity = Init0();
  for i in 0..n {{ R({0})(qs[i]); CNOT(qs[i], parity); }}
  Discard(parity);
  qs
}})"};

constexpr Sample kPqDefinitions{Language::Pq, "", R"(
stage{0} :: !((Qubit, Qubit) -o (Qubit, Qubit))
stage{0} (a, b) =
  let a = (force rgate @{0} @0) a in
  (force cnot @0 @0) a b)"};

constexpr Sample kQasmGates{Language::Qasm, R"(OPENQASM 2.0; include "qelib1.inc"; qreg q[2];)", R"(
h q[0];
rz(0.{0}) q[1];
cx q[0],q[1];)"};

void readers(benchmark::State& state, const Sample& sample) {
  std::string text = sample.heading;
  for (std::int64_t i = 0; i < state.range(); ++i) text += fmt::format(fmt::runtime(sample.part), i);
  for ([[maybe_unused]] const auto iteration : state) {
    const Program program = Program::fromText("benchmark", text, sample.language);
    if (program.hasErrors()) return state.SkipWithError(program.diagnostics().front().message.c_str());
  }
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(text.size()));
}

BENCHMARK_CAPTURE(readers, pqm, kPqmDefinitions)->Arg(200)->Arg(2000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(readers, pq, kPqDefinitions)->Arg(200)->Arg(2000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(readers, qasm, kQasmGates)->Arg(3000)->Arg(30'000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace pqm
