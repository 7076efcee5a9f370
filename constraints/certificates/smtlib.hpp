#pragma once

#include <string>
#include <vector>

#include "constraints/evidence/grounds.hpp"

namespace pqm::algebra {

/// Something that a report says, such as `gates = n*(n + 1)/2`, and what it rests on.
using Conclusion = Grounded<std::string>;

/// A stand-alone script for each claim, the obligations first, which names the conclusions that rest on it. A
/// script asserts the claim's negation, and every atom has its full definition there. So `unsat` confirms the
/// claim, and `sat` would be a real counterexample.
std::vector<std::string> toSmtLib(const std::vector<Claim>& claims,
                                  const std::vector<Conclusion>& conclusions);

}  // namespace pqm::algebra
