#pragma once

#include <span>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// A primitive operation whose guards have been checked.
Value perform(core::Operation operation, std::span<const Value> operands, const Span& span, Path& path);

/// The element at an index that is in range.
Value elementOf(const List& list, Expr index, Cond facts);

/// One list of the elements of several, which remembers them as its `rows`.
Value flattened(const Value& lists, const Span& span, Path& path);

}  // namespace pqm::symbolic
