#pragma once

#include "semantics/core/definition.hpp"
#include "semantics/reference/configuration.hpp"

namespace pqm::reference {

/// An entry, which has a plan, applied to fresh inputs. Each definition's name is replaced by its body.
/// Throws an `unsupported` error that names what is outside the core calculus. Variables' names point into
/// the source.
Configuration configurationOf(const core::Definition& entry);

}  // namespace pqm::reference
