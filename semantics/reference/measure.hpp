#pragma once

#include <span>

#include "semantics/concrete/run.hpp"
#include "semantics/reference/circuit.hpp"

namespace pqm::reference {

/// Every cost but `steps`, read off the gates one by one. It shares no code with the fast machine's counting.
Measurements measure(const Circuit& circuit, std::span<const core::Quantity> extraDepths = {});

}  // namespace pqm::reference
