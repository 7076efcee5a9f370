// The budgets of the library, the examples and the programs from the literature are proved.

#include <algorithm>
#include <filesystem>
#include <sstream>

#include <gtest/gtest.h>

#include "analyzer/cli/command_line.hpp"
#include "semantics/concrete/run.hpp"
#include "semantics/load/program.hpp"

namespace pqm {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<std::string>;

/// Budgets for the routines that cannot be entries: `NAME_instance` calls `NAME`.
constexpr const char* kInstances = PQM_SOURCE_DIR "/tests/analyzer/library/instances.pqm";

Paths filesIn(const std::string& folder) {
  Paths paths;
  for (const auto& entry : fs::directory_iterator(PQM_SOURCE_DIR "/" + folder)) paths.push_back(entry.path());
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string stemOf(const ::testing::TestParamInfo<std::string>& info) { return fs::path(info.param).stem(); }

Program load(const std::string& path) {
  Program program = Program::fromFile(path, languageOf(path).value());
  if (program.hasErrors()) throw std::invalid_argument(program.diagnostics().front().message);
  return program;
}

bool hasBudget(const Program& program, const std::string& name) {
  return std::any_of(program.budgets().begin(), program.budgets().end(),
                     [&](const core::Budget& budget) { return budget.entry->name == name; });
}

/// Gives the warnings.
std::string expectPasses(const std::vector<std::string>& arguments) {
  std::istringstream in;
  std::ostringstream out;
  std::ostringstream err;
  EXPECT_EQ(runCommandLine(arguments, {in, out, err}), 0) << out.str() << err.str();
  return err.str();
}

/// Leaves out the depths, which take longest and which no budget here needs.
std::string expectBudgetsPass(const std::string& path) {
  return expectPasses({path, "--metrics", "qubits,gates"});
}

/// Whether some run costs just the limit, with every parameter from 2 to 4, and every bit of data set.
bool isReached(const core::Budget& budget, RunInputs inputs = {}) {
  const core::EntryPlan& plan = budget.entry->entry.value();
  if (inputs.parameters.size() == plan.parameters.size()) {
    inputs.data.assign(4, 15);
    const RunResult run = runEntry(plan, inputs);
    return !run.problem && run.costs.of(budget.quantity) == evaluateQuery(budget.limit, inputs);
  }
  inputs.parameters.emplace_back();
  for (int value = 2; value <= 4; ++value) {
    inputs.parameters.back() = mpz_class(value);
    if (isReached(budget, inputs)) return true;
  }
  return false;
}

void expectTightAndProved(const std::string& path) {
  const Program program = load(path);
  for (const core::Budget& budget : program.budgets())
    EXPECT_TRUE(budget.relation == core::Budget::Relation::Exactly || isReached(budget)) << budget.text;
  if (!program.budgets().empty()) {
    EXPECT_EQ(expectBudgetsPass(path), "");
  }
}

class Module : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Library, Module, ::testing::ValuesIn(filesIn("semantics/std")), stemOf);

TEST_P(Module, HasABudgetForEachRoutine) {
  const Program module = load(GetParam());
  const Program instances = load(kInstances);
  for (const core::Definition* routine : module.definitions()) {
    if (routine->name.starts_with('_')) continue;
    EXPECT_TRUE(routine->entry ? hasBudget(module, routine->name)
                               : hasBudget(instances, routine->name + "_instance"))
        << routine->name;
  }
}

TEST_P(Module, MeetsItsBudgets) { expectTightAndProved(GetParam()); }

TEST(LibraryInstances, MeetTheirBudgets) { expectTightAndProved(kInstances); }

class Example : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Examples, Example, ::testing::ValuesIn(filesIn("examples")), stemOf);

TEST_P(Example, MeetsItsBudgets) {
  if (languageOf(GetParam()) == Language::Pq) {
    EXPECT_EQ(expectPasses({GetParam(), "-g", "width"}), "");
  } else if (languageOf(GetParam()) == Language::Qasm) {
    // OpenQASM has no budget item. These are the ones in the comment of `qaoa.qasm`.
    EXPECT_EQ(expectPasses({GetParam(), "--budget", "CNOT == 2*p*(n-1)", "--budget", "depth <= 7*p + 2"}),
              "");
  } else {
    EXPECT_FALSE(load(GetParam()).budgets().empty());
  }
  EXPECT_EQ(expectPasses({GetParam()}), "");
}

class Literature : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Programs, Literature, ::testing::ValuesIn(filesIn("tests/programs/literature")),
                         stemOf);

INSTANTIATE_TEST_SUITE_P(Depths, Literature, ::testing::ValuesIn(filesIn("tests/programs/depth")), stemOf);

TEST_P(Literature, MeetsItsBudgets) { expectBudgetsPass(GetParam()); }

}  // namespace
}  // namespace pqm
