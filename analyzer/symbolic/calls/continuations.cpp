#include "analyzer/symbolic/calls/continuations.hpp"

#include <algorithm>

#include "analyzer/symbolic/calls/deferred.hpp"
#include "analyzer/symbolic/calls/open_recursion.hpp"
#include "constraints/algebra/backwards.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm::symbolic {

namespace {

/// The argument and what the closure holds, since a curried function gets its earlier arguments that way.
Value givenIn(const Value& input) {
  Value given = input.as<Pair>().second;
  for (const Value& captured : input.as<Pair>().first.as<Variant>().forms.front().parts)
    given = pairOf(captured, given);
  return given;
}

Value inputGiven(Value given, const Value& original) {
  Variant closure = original.as<Pair>().first.as<Variant>();
  for (Value& captured : algebra::Backwards(closure.forms.front().parts)) {
    captured = given.as<Pair>().first;
    given = Value(given.as<Pair>().second);
  }
  return pairOf(Value::of(std::move(closure)), given);
}

bool onlyMakesAClosure(const core::Function& function) {
  return function.body != nullptr &&
         std::ranges::all_of(core::tailsOf(*function.body), [](const core::Term* tail) {
           return std::holds_alternative<core::term::Closure>(tail->node);
         });
}

[[noreturn]] void refuseContinuation(const core::Term& call) {
  throw Stuck({call.span, "a function that grows with each call is not called last"});
}

}  // namespace

std::vector<Continuations::Position> Continuations::candidatesIn(const Value& input) {
  const std::vector<Value> functions = functionsIn(givenIn(input));
  std::vector<Position> positions;
  for (std::size_t at = 0; at < functions.size(); ++at) {
    if (functionOf(functions[at]).parameter != nullptr) positions.push_back(Position{at});
  }
  return positions;
}

std::optional<Continuations::Split> Continuations::split(const Value& input) const {
  const auto position = positions_.find(&calleeOf(input));
  if (position == positions_.end()) return std::nullopt;
  const Value given = givenIn(input);
  std::vector<Value> functions = functionsIn(given);
  const auto at = static_cast<std::size_t>(position->second);
  const Value returning = Value::of(Variant{{{&return_}}});
  if (at >= functions.size() || identical(functions[at], returning)) return std::nullopt;
  // A polymorphic function may have a `lift` there at another call, and that need not be called once.
  const auto isLinear = [&](const Variant::Form& form) {
    const core::Function& code = *std::get<const core::Function*>(form.tag);
    return code.parameter != nullptr || isReturn(code);
  };
  if (!std::ranges::all_of(functions[at].as<Variant>().forms, isLinear)) return std::nullopt;
  Value continuation = std::exchange(functions[at], returning);
  return Split{inputGiven(withFunctions(given, functions), input), std::move(continuation)};
}

void Continuations::entering(const core::Function& function) {
  if (positions_.empty() || !entered_.insert(&function).second) return;
  for (const core::Term* tail : core::tailsOf(*function.body)) tails_.insert(tail);
}

void Continuations::checkCall(const Value& input, const core::Term& call) const {
  if (!positions_.empty() && !tails_.contains(&call) && holdsReturn(input) &&
      !onlyMakesAClosure(calleeOf(input)))
    refuseContinuation(call);
}

void Continuations::checkResult(const Value& result, const core::Term& call) const {
  if (holdsReturn(result)) refuseContinuation(call);
}

bool Continuations::holdsReturn(const Value& value) const {
  const auto holds = [this](const Value& part) { return holdsReturn(part); };
  algebra::spend(1);
  if (const auto* pair = value.tryAs<Pair>()) return holds(pair->first) || holds(pair->second);
  if (const auto* list = value.tryAs<List>())
    return (list->element && holds(*list->element)) || std::ranges::any_of(list->items, holds);
  const auto* variant = value.tryAs<Variant>();
  return variant != nullptr && std::ranges::any_of(variant->forms, [&](const Variant::Form& form) {
           return form.tag == Variant::Tag(&return_) || std::ranges::any_of(form.parts, holds);
         });
}

}  // namespace pqm::symbolic
