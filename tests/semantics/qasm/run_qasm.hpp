#pragma once

#include <map>
#include <string>
#include <string_view>

#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {

using Counts = std::map<std::string, mpz_class>;

// Neither adds a line.
inline std::string two(std::string_view body) {
  return "OPENQASM 2.0; include \"qelib1.inc\"; " + std::string(body);
}
inline std::string three(std::string_view body) {
  return "OPENQASM 3; include \"stdgates.inc\"; " + std::string(body);
}

inline MainRun runQasm(const std::string& source, const RunInputs& inputs = {}) {
  return {loadText(source, Language::Qasm), inputs};
}

inline Counts gatesOf(const std::string& source, const RunInputs& inputs = {}) {
  const MainRun run = runQasm(source, inputs);
  EXPECT_FALSE(run->problem) << source;
  return run.gates();
}

inline mpz_class depthOf(const std::string& source, const RunInputs& inputs = {}) {
  return runQasm(source, inputs)["depth"];
}

/// The value of an integer expression after some statements, read off the gates that it repeats.
inline mpz_class valueAfter(const std::string& statements, const std::string& expression,
                            const RunInputs& inputs = {}) {
  Counts counts =
      gatesOf(three("qubit probe; " + statements + " pow(" + expression + ") @ s probe;"), inputs);
  return counts["S"] - counts["Sdg"];
}

}  // namespace pqm::test
