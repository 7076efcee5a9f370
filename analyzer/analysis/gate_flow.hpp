#pragma once

#include "analyzer/analysis/gates_in_text.hpp"

namespace pqm {

/// The gates that a term makes by itself, without those of its parts.
std::vector<GateName> gatesMadeBy(const core::Term& term);

/// The names that gates may take on their way through `controlled` and `inverse`. It follows which circuits
/// and functions may reach which variables, and takes no account of numbers, tests or order. The list is
/// incomplete if a circuit may come back to a `controlled` that it has been through, and gain a new name each
/// time.
GateList gatesThatFlowIn(const core::Term& root);

}  // namespace pqm
