#pragma once

// A sparse state-vector simulator, for small circuits. It runs every input and every outcome.

#include <complex>
#include <cstdint>
#include <map>
#include <vector>

#include "semantics/concrete/run.hpp"

namespace pqm::test {

/// The values of some wires, the first of them in the least significant bit.
using Basis = std::uint64_t;
using Amplitude = std::complex<double>;
using State = std::map<Basis, Amplitude>;

/// What a circuit does along one sequence of measurement outcomes: for each basis state of its inputs, the
/// state of its result's wires. These are not normalised, so a squared norm is the chance of those outcomes.
using Branch = std::vector<State>;

/// Every branch that some input can take. Discarding a qubit counts as measuring it. Throws if the run does
/// not finish, or if a `Term0` or `Term1` ends a qubit that may have the other value.
std::vector<Branch> simulate(const core::EntryPlan& plan, const RunInputs& inputs);

}  // namespace pqm::test
