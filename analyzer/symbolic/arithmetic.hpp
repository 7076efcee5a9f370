#pragma once

// The operations on `Nat`s and `Real`s, as formulas.

#include <span>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// The language's `-`.
Expr difference(Expr left, Expr right, Cond facts);
Expr ceilingQuotient(Expr dividend, Expr divisor, Cond facts);

/// For any operation whose operands are `Nat`s or `Real`s.
Value calculate(core::Operation operation, std::span<const Value> operands, const Span& span, Path& path);

Cond isFinite(const Value& real, const Span& span, Path& path);

}  // namespace pqm::symbolic
