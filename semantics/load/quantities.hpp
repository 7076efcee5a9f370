#pragma once

// Looks up the names of gates and metrics, for `costs`, `metric` items and budgets.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// Throws `DiagnosticError` if nothing of this name could ever be counted.
core::Quantity quantityNamed(const syntax::Identifier& name, const Module& module,
                             const Workspace& workspace);

/// A predefined or declared gate, or a controlled form of one. Throws `DiagnosticError` for a gate such as
/// `Init0`, `IfX` or an item that lists others, whose name no count ever has.
std::optional<GateName> countedGateNamed(const syntax::Identifier& name, const Workspace& workspace);

/// Suggests a gate, or one of `known`; empty if none is close.
std::string adviceOnMisspelling(std::string_view name, std::vector<std::string> known,
                                const Workspace& workspace);
/// If so, that advice leaves the declared gates out.
bool hasTooManyGatesToSuggest(const Workspace& workspace);

}  // namespace pqm::load
