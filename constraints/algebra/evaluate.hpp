#pragma once

#include <functional>
#include <map>
#include <optional>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// Values for variables.
using Point = std::map<Symbol, Integer>;

/// Gives an unknown function's value at some arguments, if it can. A ceiling then caps it.
using Interpretation = std::function<std::optional<Integer>(Symbol, const std::vector<Rational>&)>;

/// The exact value. There is none if it needs a variable that the point lacks, an unknown that `unknowns`
/// does not give, a number of over a million bits, or a sum of more terms than are quick to add.
std::optional<Rational> evaluate(Expr value, const Point& point, const Interpretation& unknowns = {});
std::optional<bool> evaluate(Cond condition, const Point& point, const Interpretation& unknowns = {});

}  // namespace pqm::algebra
