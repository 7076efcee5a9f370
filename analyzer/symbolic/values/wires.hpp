#pragma once

// The wires that a value holds, and their depths.

#include <optional>

#include "analyzer/symbolic/values/value.hpp"

namespace pqm::symbolic {

Wires wiresOf(const Value& value, Cond facts);
/// How many more wires `after` holds than `before`.
Wires wiresGained(const Value& before, const Value& after, Cond facts);

/// The value with every wire at one depth, or at none, and with no address.
Value withDepth(const Value& value, std::optional<Expr> depth);
/// The greatest depth of its wires; 0 if it has none.
Expr depthOf(const Value& value, Cond facts);

}  // namespace pqm::symbolic
