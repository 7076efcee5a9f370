// The libFuzzer target of the reader that PQM_FUZZED_LANGUAGE names: any bytes must give a program that can
// be run, or errors that can be shown.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "semantics/concrete/run.hpp"
#include "semantics/load/program.hpp"
#include "semantics/source/decode.hpp"
#include "tests/fuzz/checks.hpp"

namespace pqm::fuzz {
namespace {

/// Beside the seeds, which are then all that it can import by a relative path.
constexpr const char* kInputName = PQM_SEED_DIR "/input";
constexpr std::uint64_t kFuel = 2000;
constexpr std::size_t kMostEntries = 3;

/// Errs towards yes. No language has escapes in its strings.
bool mayNameAFileElsewhere(std::string_view bytes) {
  try {
    const std::string text = decode(kInputName, bytes);
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    return has("\"/") || has("'/") || has("../");
  } catch (const DiagnosticError&) {
    return false;
  }
}

/// The seed chooses small parameters, so that mutations try several.
RunInputs inputsFor(const core::EntryPlan& plan, std::uint64_t seed) {
  constexpr std::uint64_t kSizes = 5;
  RunInputs inputs{.filler = RunInputs::Filler::Random, .seed = seed, .fuel = kFuel};
  for (const core::Parameter& parameter : plan.parameters) {
    const std::uint64_t size = seed % kSizes;
    seed /= kSizes;
    switch (parameter.kind) {
      case core::DatumKind::Nat: inputs.parameters.emplace_back(mpz_class(size)); break;
      case core::DatumKind::Bool: inputs.parameters.emplace_back(size % 2 == 1); break;
      case core::DatumKind::Real: inputs.parameters.emplace_back(static_cast<double>(size)); break;
    }
  }
  return inputs;
}

void run(const core::EntryPlan& plan, std::uint64_t seed) {
  const RunResult result = runEntry(plan, inputsFor(plan, seed));
  require(result.problem.has_value() == (result.ending != RunResult::Ending::Finished),
          "a run finishes or says why not");
  if (result.problem) check(*result.problem);
}

void loadAndRun(std::string_view bytes) {
  const Program program = Program::fromText(kInputName, bytes, Language::PQM_FUZZED_LANGUAGE);
  for (const Diagnostic& diagnostic : program.diagnostics()) check(diagnostic);

  const std::uint64_t seed = std::hash<std::string_view>()(bytes);
  // The last definitions tend to use the others.
  const auto& definitions = program.definitions();
  std::size_t entries = 0;
  for (auto last = definitions.rbegin(); last != definitions.rend() && entries < kMostEntries; ++last) {
    if (!(*last)->entry) continue;
    run(*(*last)->entry, seed);
    ++entries;
  }
  for (const core::Budget& budget : program.budgets())
    evaluateQuery(budget.limit, inputsFor(*budget.entry->entry, seed));
}

}  // namespace
}  // namespace pqm::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (!pqm::fuzz::mayNameAFileElsewhere(bytes)) pqm::fuzz::loadAndRun(bytes);
  return 0;
}
