#pragma once

// What the tests of the report's formats share.

#include "tests/analyzer/cli/project.hpp"

namespace pqm::cli_test {

inline constexpr const char* kTwoParts = R"(def spin(k: Nat)(q: Qubit) = { for _ in 0..k { T(q); } q }
def main(qs: Qubit[n]) = {
  for q in qs { H(q); spin(n)(q); }
  let spare = [Init0 () for _ in 0..2];
  for a in spare { Term0(a); }
  qs
}
budget main { gates <= 5*n, qubits <= n + 1 }
)";
inline constexpr const char* kOffByOne =
    "def main(qs: Qubit[n]) = { for i in 0..n { CNOT(qs[i], qs[i+1]); } qs }";

class Formats : public Project {
 protected:
  static Answer render(const char* format, const std::string& source, const Words& flags = {}) {
    return invoke(Words{write("src/a.pqm", source), "--format", format} + flags);
  }
};

}  // namespace pqm::cli_test
