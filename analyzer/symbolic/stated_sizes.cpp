// The lengths that a program's types state: reading them, and checking them.

#include "analyzer/symbolic/domain.hpp"
#include "analyzer/symbolic/values/lists.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using algebra::freshSymbol;
using core::PathStep;

namespace {

const Value& partAt(const Value& value, PathStep step) {
  if (step == PathStep::First) return value.as<Pair>().first;
  if (step == PathStep::Second) return value.as<Pair>().second;
  return step == PathStep::CircuitInput ? value.as<Circuit>().input : value.as<Circuit>().output;
}

Cond hasSize(const Value& value, std::span<const PathStep> steps, Expr expected) {
  if (steps.empty()) return algebra::equal(value.as<List>().length, expected);
  if (steps[0] != PathStep::EachElement) return hasSize(partAt(value, steps[0]), steps.subspan(1), expected);
  const List& list = value.as<List>();
  const Expr position(freshSymbol("k"));
  const std::optional<Value> element = findElement(list, position);
  if (!element) return {};
  const Cond each = hasSize(*element, steps.subspan(1), expected);
  return algebra::implies(
      algebra::less(element->traits().sharesSymbolWith(position.traits()) ? position : 0, list.length), each);
}

/// The value with its checked lengths as the program states them, which is how its costs read best.
Value withSize(const Value& value, std::span<const PathStep> steps, Expr size) {
  if (const auto* list = value.tryAs<List>(); list != nullptr && list->element) {
    if (!steps.empty())
      return Value::of(List{list->length, withSize(*list->element, steps.subspan(1), size), list->position});
    return list->length.isConstant() ? value : Value::of(List{size, list->element, list->position});
  }
  const auto* pair = value.tryAs<Pair>();
  if (pair == nullptr) return value;
  Pair result = *pair;
  Value& part = steps[0] == PathStep::First ? result.first : result.second;
  part = withSize(part, steps.subspan(1), size);
  return Value::of(std::move(result));
}

}  // namespace

Expr Domain::sizeAt(const Value& value, std::span<const PathStep> steps) const {
  if (steps.empty()) return length(value);
  if (steps[0] != PathStep::EachElement) return sizeAt(partAt(value, steps[0]), steps.subspan(1));
  const std::optional<Value> first = findElement(value.as<List>(), {});
  if (!first) return {};
  return algebra::simplify(
      algebra::choose(algebra::atLeast(length(value), 1), sizeAt(*first, steps.subspan(1)), {}),
      path_.facts());
}

void Domain::ensureSize(Value& value, std::span<const PathStep> steps, Expr expected, const Check& check) {
  const Cond goal = hasSize(value, steps, expected);
  if (goal.isTrue()) return;
  path_.ensure(goal, check);
  value = withSize(value, steps, expected);
}

}  // namespace pqm::symbolic
