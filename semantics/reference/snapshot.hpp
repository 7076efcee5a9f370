#pragma once

// Terms and stacks on one line, in the language's notation. Long ones end in `…`, and take no longer to
// write.

#include "semantics/reference/machine.hpp"

namespace pqm::reference {

Snapshot snapshotOf(const Term& term);
Snapshot snapshotOf(const Configuration& configuration);
Snapshot snapshotOf(const StackedState& stack);
Snapshot snapshotOf(const MachineState& state);

}  // namespace pqm::reference
