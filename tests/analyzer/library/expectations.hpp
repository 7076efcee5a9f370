#pragma once

// Questions about a simulated circuit.

#include <functional>
#include <stdexcept>
#include <string>

#include <gtest/gtest.h>

#include "semantics/load/program.hpp"
#include "tests/analyzer/library/simulator.hpp"

namespace pqm::test {

using Branches = std::vector<Branch>;

inline constexpr double kTolerance = 1e-9;

inline Branches simulateEntry(const Program& program, const std::string& entry, const RunInputs& inputs) {
  if (program.hasErrors()) throw std::invalid_argument(program.diagnostics().front().message);
  return simulate(program.find(entry)->entry.value(), inputs);
}

inline Amplitude amplitudeOf(const State& state, Basis basis) {
  return state.contains(basis) ? state.at(basis) : 0;
}

/// Every branch is the expected map times one factor, which is 1 if there is only one branch.
inline ::testing::AssertionResult actsAs(const Branches& branches,
                                         const std::function<State(Basis)>& expected) {
  double total = 0;
  for (const Branch& branch : branches) {
    Amplitude factor = 0;
    for (const auto& [basis, amplitude] : expected(0))
      factor += std::conj(amplitude) * amplitudeOf(branch[0], basis);
    if (branches.size() == 1) factor = 1;
    total += std::norm(factor);
    for (Basis input = 0; input < branch.size(); ++input) {
      State difference = branch[input];
      for (const auto& [basis, amplitude] : expected(input)) difference[basis] -= factor * amplitude;
      for (const auto& [basis, error] : difference)
        if (!(std::abs(error) < kTolerance))
          return ::testing::AssertionFailure()
                 << "from " << input << " to " << basis << " is off by " << error;
    }
  }
  if (std::abs(total - 1) > kTolerance)
    return ::testing::AssertionFailure() << "the chances add up to " << total;
  return ::testing::AssertionSuccess();
}

inline ::testing::AssertionResult computes(const Branches& branches,
                                           const std::function<Basis(Basis)>& function) {
  return actsAs(branches, [&](Basis input) { return State{{function(input), 1}}; });
}

inline double chanceOf(Basis output, const Branches& branches, Basis input = 0) {
  double chance = 0;
  for (const Branch& branch : branches) chance += std::norm(amplitudeOf(branch[input], output));
  return chance;
}

inline Basis unchanged(Basis input) { return input; }
inline Basis bit(long position) { return Basis{1} << position; }
inline Basis low(Basis value, long width) { return value % bit(width); }
inline bool allOnes(Basis value, long width) { return low(value, width) == bit(width) - 1; }

inline Basis reversed(Basis value, long width) {
  Basis result = 0;
  for (long i = 0; i < width; ++i) result = 2 * result + (value >> i) % 2;
  return result;
}

}  // namespace pqm::test
