#pragma once

// Claims about a program's costs, written as budgets. `==` asks for an exact closed form, and `<=` for any
// bound.

#include "tests/analyzer/cli/invoke.hpp"

namespace pqm::cli_test {

inline std::string onAQubit(const std::string& parameters, const std::string& body,
                            const std::string& requirement = "true") {
  return "def main(" + parameters + ")(q: Qubit) requires " + requirement + " = { " + body + " q }";
}

inline Words asBudgets(const Words& claims) {
  Words arguments;
  for (const std::string& claim : claims) arguments.insert(arguments.end(), {"--budget", claim});
  return arguments;
}

inline json boundIn(const Answer& answer, const std::string& quantity) {
  const json entry = answer.at("/entries/0");
  return entry["metrics"].contains(quantity)
             ? entry["metrics"][quantity]
             : entry["gate_counts"].value(quantity, json{{"kind", "exact"}, {"bound", "0"}});
}

/// Also that no run faults, and that some were made.
inline void expectClaims(const Answer& answer, const Words& claims) {
  ASSERT_EQ(answer.exitCode, 0) << answer.out;
  EXPECT_EQ(answer.at("/entries/0/safety"), "proved") << answer.out;
  EXPECT_GT(answer.at("/entries/0/validation/runs"), 0);
  EXPECT_EQ(answer.at("/entries/0/budgets").size(), claims.size());
  for (const std::string& claim : claims) {
    if (claim.find(" == ") != claim.find(' ')) continue;
    const json bound = boundIn(answer, claim.substr(0, claim.find(' ')));
    EXPECT_EQ(bound["kind"], "exact") << claim << ": " << bound;
    EXPECT_THAT(bound["bound"].dump(), ::testing::Not(::testing::HasSubstr("["))) << claim;
  }
}

/// Works out only what the claims are about.
inline Answer analyzeFor(const std::string& source, const Words& claims) {
  Words arguments = asBudgets(claims);
  arguments.insert(arguments.end(), {"--metrics", "qubits"});
  return invokeOn(source, arguments);
}

inline void expectCosts(const std::string& source, const Words& claims) {
  expectClaims(analyzeFor(source, claims), claims);
}

}  // namespace pqm::cli_test
