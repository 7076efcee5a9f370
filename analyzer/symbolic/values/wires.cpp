#include "analyzer/symbolic/values/wires.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/values/lists.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

Wires wiresOf(const Value& value, Cond facts) {
  if (const auto* wire = value.tryAs<Wire>()) return Wires::of(wire->kind);
  Wires total;
  if (const auto* pair = value.tryAs<Pair>()) {
    total = wiresOf(pair->first, facts);
    total += wiresOf(pair->second, facts);
  } else if (const auto* variant = value.tryAs<Variant>()) {
    for (const Variant::Form& form : variant->forms) {
      const auto ifPresent = [&](Expr count) { return simplify(choose(form.when, count, {}), facts); };
      for (const Value& part : form.parts) total += wiresOf(part, facts && form.when).transformed(ifPresent);
    }
  } else if (const auto* list = value.tryAs<List>()) {
    for (const Value& item : list->items) total += wiresOf(item, facts);
    const auto inAll = [&](Expr count) { return sumOver({list->position, list->length}, count, facts); };
    if (list->element) total += wiresOf(*list->element, facts).transformed(inAll);
  }
  return total;
}

Wires wiresGained(const Value& before, const Value& after, Cond facts) {
  const Wires held = wiresOf(after, facts);
  return held - wiresOf(before, facts);
}

Value withDepth(const Value& value, std::optional<Expr> depth) {
  if (!value.hasWires()) return value;
  const auto inner = [&](const Value& part) { return withDepth(part, depth); };
  if (const auto* wire = value.tryAs<Wire>())
    return wire->depth == depth && wire->address.empty() ? value : Value::of(Wire{wire->kind, depth});
  if (const auto* pair = value.tryAs<Pair>()) return Value::of(Pair{inner(pair->first), inner(pair->second)});
  if (const auto* list = value.tryAs<List>()) return mapped(*list, inner);
  const auto* variant = value.tryAs<Variant>();
  if (variant == nullptr) return value;
  Variant result = *variant;
  for (Variant::Form& form : result.forms)
    std::transform(form.parts.begin(), form.parts.end(), form.parts.begin(), inner);
  return Value::of(std::move(result));
}

Expr depthOf(const Value& value, Cond facts) {
  std::vector<Expr> depths{Expr()};
  if (const auto* wire = value.tryAs<Wire>()) return wire->depth.value_or(Expr());
  if (const auto* pair = value.tryAs<Pair>()) {
    // Both are naturals, even where that is not plain, so 0 need not be a third.
    const Expr first = depthOf(pair->first, facts);
    const Expr second = depthOf(pair->second, facts);
    return first.isZero() || second.isZero() ? first + second : max(first, second);
  }
  if (const auto* variant = value.tryAs<Variant>()) {
    for (const Variant::Form& form : variant->forms) {
      for (const Value& part : form.parts)
        depths.push_back(choose(form.when, depthOf(part, facts && form.when), {}));
    }
  } else if (const auto* list = value.tryAs<List>()) {
    for (const Value& item : list->items) depths.push_back(depthOf(item, facts));
    const Range positions{freshSymbol("k"), list->length};
    if (list->element)
      return maximumOver(positions,
                         depthOf(*findElement(*list, Expr(positions.index)), facts && positions.contains()),
                         facts);
  }
  return max(std::move(depths));
}

}  // namespace pqm::symbolic
