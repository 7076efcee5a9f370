#pragma once

#include <optional>

#include "semantics/reference/configuration.hpp"
#include "semantics/reference/monitor.hpp"

namespace pqm::reference {

/// `(C, M) ⇓ (D, V)`; nothing for Error.
std::optional<Configuration> runBigStep(Configuration start, Monitor& monitor);

}  // namespace pqm::reference
