// The libFuzzer target of the baseline reader, and of the reader of flags that its formulas go through.

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "analyzer/baseline/stored_report.hpp"
#include "semantics/load/program.hpp"
#include "tests/fuzz/checks.hpp"

namespace pqm::fuzz {
namespace {

template <typename Read>
void mayFail(Read read) {
  try {
    read();
  } catch (const DiagnosticError& error) {
    check(error.diagnostic());
  }
}

void readFormulas(const baseline::StoredEntry& entry, Program& scope) {
  const core::Definition& main = *scope.find("main");
  for (const std::string& requirement : entry.requirements)
    mayFail([&] { scope.compileAssumption(main, requirement); });
  for (const baseline::StoredCosts* costs : {&entry.metrics, &entry.gates}) {
    for (const auto& cost : costs->bounds) {
      const Bound& bound = cost.second;
      require(bound.formula.empty() == (bound.kind == Bound::Kind::None),
              "a bound has a formula, or is `none`");
      mayFail([&] { scope.compileBudget(main, cost.first + " <= " + bound.formula); });
    }
  }
}

void readBaseline(std::string_view bytes) {
  mayFail([&] {
    const baseline::StoredReport report = baseline::parseReport("input", bytes);
    require(!report.entries.empty(), "a baseline has an entry");
    Program scope = Program::fromText("scope", "def main(n: Nat, m: Nat, fast: Bool) = ()", Language::Pqm);
    for (const baseline::StoredEntry& entry : report.entries) readFormulas(entry, scope);
  });
}

}  // namespace
}  // namespace pqm::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pqm::fuzz::readBaseline({reinterpret_cast<const char*>(data), size});
  return 0;
}
