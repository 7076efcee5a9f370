// The concrete machine. An item is one of its steps.

#include <string_view>

#include <benchmark/benchmark.h>

#include "semantics/concrete/run.hpp"
#include "semantics/load/program.hpp"

namespace pqm {
namespace {

constexpr std::string_view kNestedLoops = R"(
  def main(qs: Qubit[n]) = {
    for i in 0..n {
      H(qs[i]);
      for j in i+1..n { CR(j-i+1)(qs[j], qs[i]); }
    }
    qs
  })";

constexpr std::string_view kDeepRecursion = R"(
  def flip(k: Nat)(q: Qubit): Qubit = if k == 0 then q else X(flip(k-1)(q))
  def main(n: Nat)(q: Qubit) = flip(n)(q))";

constexpr std::string_view kClosures = R"(
  def twice(f: !(Qubit -o Qubit)) = lift \q. force f (force f q)
  def main(n: Nat)(q: Qubit) = {
    for _ in 0..n { q = force (twice(twice(lift \p. H(p)))) q; }
    q
  })";

constexpr std::string_view kBoxedDoubling = R"(
  def main(n: Nat)(q: Qubit) = {
    let c = H;
    for _ in 0..n { c = box[Qubit] (lift \p. c(c(p))); }
    c(q)
  })";

/// Runs `main` at size `n`, where it must make that many gates.
void machine(benchmark::State& state, std::string_view source, int n, const mpz_class& gates) {
  const Program program = Program::fromText("benchmark.pqm", source, Language::Pqm);
  if (program.hasErrors()) return state.SkipWithError(program.diagnostics().front().message.c_str());
  const core::EntryPlan& plan = *program.find("main")->entry;
  const RunInputs inputs{.parameters = {mpz_class(n)}};
  RunResult result;
  for ([[maybe_unused]] const auto iteration : state) result = runEntry(plan, inputs);
  if (result.costs[Metric::Gates] != gates)
    return state.SkipWithError("the run has the wrong number of gates");
  state.SetItemsProcessed(state.iterations() * result.costs[Metric::Steps].get_si());
}

BENCHMARK_CAPTURE(machine, nested_loops, kNestedLoops, 256, 256 * 257 / 2)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(machine, deep_recursion, kDeepRecursion, 100'000, 100'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(machine, closures, kClosures, 10'000, 40'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(machine, boxed_doubling, kBoxedDoubling, 1000, mpz_class(1) << 1000)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace pqm
