#include "analyzer/symbolic/calls/deferred.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/instance.hpp"
#include "analyzer/symbolic/values/wires.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

bool isFunction(const Value& value) {
  const auto* variant = value.tryAs<Variant>();
  return variant != nullptr && !std::holds_alternative<core::Side>(variant->forms.front().tag);
}

Value replaced(const Value& value, std::vector<Value>::const_iterator& next) {
  if (isFunction(value)) return *next++;
  const auto* pair = value.tryAs<Pair>();
  return pair != nullptr ? Value::of(Pair{replaced(pair->first, next), replaced(pair->second, next)}) : value;
}

}  // namespace

const core::Function& DeferredFunctions::declare(const Span& span) {
  const core::Function& name = names_.emplace_back(core::Function{.span = span});
  definitions_.try_emplace(&name);
  return name;
}

Value DeferredFunctions::reference(const core::Function& name, const std::vector<Expr>& arguments) {
  Variant::Form form{&name};
  std::transform(arguments.begin(), arguments.end(), std::back_inserter(form.parts), number);
  return Value::of(Variant{{std::move(form)}});
}

void DeferredFunctions::define(const core::Function& name, const std::vector<Symbol>& parameters,
                               const Value& layer, Cond facts) {
  if (!layer.traits().isOver(parameters))
    throw Stuck({name.span, "a function is built here, layer by layer, from unknown data"});
  if (!wiresOf(layer, facts).isZero())
    throw Stuck({name.span, "a function that holds wires is built here, layer by layer"});
  definitions_.at(&name) = {parameters, layer, conjunctsOver(facts, parameters)};
}

Value DeferredFunctions::unfold(const Value& reference, Path& path) const {
  const Variant::Form& form = reference.as<Variant>().forms.front();
  const core::Function* name = std::get<const core::Function*>(form.tag);
  const Definition& definition = definitions_.at(name);
  if (!definition.layer)
    throw Stuck({name->span, "a function is called here while it is still being built, layer by layer"});
  Instance instance(path);
  for (std::size_t at = 0; at < form.parts.size(); ++at)
    instance.fill(definition.parameters[at], form.parts[at].as<Number>().value);
  path.assume(instance.of(definition.facts));
  return instance.of(*definition.layer, path.facts());
}

std::vector<Value> functionsIn(const Value& value) {
  if (isFunction(value)) return {value};
  const auto* pair = value.tryAs<Pair>();
  if (pair == nullptr) return {};
  std::vector<Value> functions = functionsIn(pair->first);
  for (Value& function : functionsIn(pair->second)) functions.push_back(std::move(function));
  return functions;
}

Value withFunctions(const Value& value, const std::vector<Value>& functions) {
  auto next = functions.begin();
  return replaced(value, next);
}

}  // namespace pqm::symbolic
