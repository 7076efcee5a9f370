#pragma once

#include <string>

#include "constraints/certificates/log.hpp"

namespace pqm::algebra {

/// A script that asserts the claim's negation. Every atom has its full definition there, so `sat` would be a
/// real counterexample.
std::string toSmtLib(const Claim& claim);

}  // namespace pqm::algebra
