#include "analyzer/symbolic/values/overlay.hpp"

#include <utility>

#include "analyzer/symbolic/values/lists.hpp"
#include "constraints/algebra/functions.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

template <typename Kind>
const Kind* kindOf(const Value* value) {
  if (value == nullptr) return nullptr;
  if (value->tryAs<Kind>() == nullptr) throw ShapeClash();
  return value->tryAs<Kind>();
}

template <typename Kind, typename Field>
const Field* partOf(const Kind* whole, Field Kind::*field) {
  return whole != nullptr ? &(whole->*field) : nullptr;
}

template <typename Kind, typename Field>
std::optional<Field> fieldOf(const Kind* whole, Field Kind::*field) {
  return whole != nullptr ? std::optional(whole->*field) : std::nullopt;
}

}  // namespace

Cond Overlay::conditions(std::optional<Cond> first, std::optional<Cond> second, Site site) {
  const auto asFormula = [](std::optional<Cond> side) {
    return side ? std::optional(indicator(*side)) : std::nullopt;
  };
  site.isTruth = true;
  return isPositive(formulas(asFormula(first), asFormula(second), site));
}

Value Overlay::values(const Value* first, const Value* second, const Site& site) {
  const Value& model = first != nullptr ? *first : *second;
  grew_ = grew_ || first == nullptr;
  if (skipsSharedParts() && (first == nullptr || second == nullptr || first->isSameNodeAs(*second)))
    return model;
  if (model.tryAs<Number>() != nullptr) {
    return number(formulas(fieldOf(kindOf<Number>(first), &Number::value),
                           fieldOf(kindOf<Number>(second), &Number::value), site));
  }
  if (model.tryAs<Truth>() != nullptr) {
    return Value::of(Truth{conditions(fieldOf(kindOf<Truth>(first), &Truth::value),
                                      fieldOf(kindOf<Truth>(second), &Truth::value), site)});
  }
  if (model.tryAs<Pair>() != nullptr) {
    const Pair* a = kindOf<Pair>(first);
    const Pair* b = kindOf<Pair>(second);
    return Value::of(Pair{values(partOf(a, &Pair::first), partOf(b, &Pair::first), site),
                          values(partOf(a, &Pair::second), partOf(b, &Pair::second), site)});
  }
  if (model.tryAs<Variant>() != nullptr)
    return variants(kindOf<Variant>(first), kindOf<Variant>(second), site);
  if (model.tryAs<List>() != nullptr) return lists(kindOf<List>(first), kindOf<List>(second), site);
  if (model.tryAs<Circuit>() != nullptr)
    return circuits(kindOf<Circuit>(first), kindOf<Circuit>(second), site);
  if (const auto* wire = model.tryAs<Wire>(); wire != nullptr && wire->depth) {
    const auto depthIn = [&](const Value* side) {
      return side != nullptr && kindOf<Wire>(side)->kind == wire->kind ? side->as<Wire>().depth
                                                                       : std::nullopt;
    };
    if (second != nullptr && !depthIn(second)) throw ShapeClash();
    Site inner = site;
    inner.isDepth = true;
    return Value::of(Wire{wire->kind, formulas(depthIn(first), depthIn(second), inner)});
  }
  if (const auto* wire = model.tryAs<Wire>(); wire != nullptr && !wire->address.empty())
    return wires(kindOf<Wire>(first), kindOf<Wire>(second), site);
  if (second != nullptr && !identical(model, *second)) throw ShapeClash();
  return model;
}

/// The shorter address is padded with zeros.
Value Overlay::wires(const Wire* first, const Wire* second, const Site& site) {
  const Wire& a = first != nullptr ? *first : *second;
  const Wire& b = second != nullptr ? *second : *first;
  if (a.kind != b.kind) throw ShapeClash();
  Wire result{a.kind};
  for (std::size_t at = 0; at < std::max(a.address.size(), b.address.size()); ++at) {
    const auto partOf = [at](const Wire& wire) {
      return at < wire.address.size() ? wire.address[at] : Expr();
    };
    result.address.push_back(formulas(partOf(a), partOf(b), site));
  }
  return Value::of(std::move(result));
}

Value Overlay::variants(const Variant* first, const Variant* second, const Site& site) {
  Variant result;
  for (const Variant* side : {first, second}) {
    for (const Variant::Form& form :
         side != nullptr ? std::span(side->forms) : std::span<const Variant::Form>()) {
      if (result.find(form.tag) == nullptr) result.forms.push_back(form);
    }
  }
  Cond noneSoFar;
  for (Variant::Form& form : result.forms) {
    const Variant::Form* a = first != nullptr ? first->find(form.tag) : nullptr;
    const Variant::Form* b = second != nullptr ? second->find(form.tag) : nullptr;
    const auto when = [](const Variant* whole, const Variant::Form* part) {
      return whole == nullptr ? std::nullopt : std::optional(part != nullptr ? part->when : truth(false));
    };
    grew_ = grew_ || a == nullptr;
    gainedCode_ =
        gainedCode_ || (first != nullptr && a == nullptr && !std::holds_alternative<core::Side>(form.tag));
    // The last form is what the others leave, so the forms are a partition whatever their conditions become.
    form.when = &form == &result.forms.back() ? noneSoFar : conditions(when(first, a), when(second, b), site);
    noneSoFar = noneSoFar && !form.when;
    Site inner = site;
    if (b != nullptr) inner.presence = site.presence && b->when;
    for (std::size_t at = 0; at < form.parts.size(); ++at) {
      form.parts[at] =
          values(a != nullptr ? &a->parts[at] : nullptr, b != nullptr ? &b->parts[at] : nullptr, inner);
    }
  }
  return Value::of(std::move(result));
}

Value Overlay::lists(const List* first, const List* second, const Site& site) {
  const List& model = first != nullptr ? *first : *second;
  const bool itemsAgree =
      first == nullptr || second == nullptr || first->items.size() == second->items.size();
  if (keepsItems() && !model.items.empty() && itemsAgree) {
    List result = model;
    for (std::size_t at = 0; at < result.items.size(); ++at) {
      result.items[at] = values(first != nullptr ? &first->items[at] : nullptr,
                                second != nullptr ? &second->items[at] : nullptr, site);
    }
    return Value::of(std::move(result));
  }
  grew_ = grew_ || !model.items.empty();
  List result{
      formulas(fieldOf(first, &List::length), fieldOf(second, &List::length), site), {}, freshSymbol("k")};
  const Expr position(result.position);
  const std::optional<Value> a = first != nullptr ? findElement(*first, position) : std::nullopt;
  const std::optional<Value> b = second != nullptr ? findElement(*second, position) : std::nullopt;
  Site inner = site;
  inner.positions.push_back(result.position);
  if (b) inner.presence = site.presence && less(position, second->length);
  if (a || b) result.element = values(a ? &*a : nullptr, b ? &*b : nullptr, inner);
  return Value::of(std::move(result));
}

Value Overlay::circuits(const Circuit* first, const Circuit* second, const Site& site) {
  const auto pairOf = [&](Expr a, Expr b) {
    return formulas(first != nullptr ? std::optional(a) : std::nullopt,
                    second != nullptr ? std::optional(b) : std::nullopt, site);
  };
  const Circuit& a = first != nullptr ? *first : *second;
  const Circuit& b = second != nullptr ? *second : *first;
  Circuit result{values(partOf(first, &Circuit::input), partOf(second, &Circuit::input), site),
                 values(partOf(first, &Circuit::output), partOf(second, &Circuit::output), site),
                 combine(a.counts, b.counts, pairOf)};
  for (const Metric kind : kWireMetrics) result.peak[kind] = pairOf(a.peak[kind], b.peak[kind]);
  result.timing = a.timing;
  if (!identical(a.timing, b.timing) || (!a.timing.source.isUnit() && !keepsSource(a.timing.source, site))) {
    const bool countsBranching = a.timing.countsBranching && b.timing.countsBranching &&
                                 a.timing.controls.empty() && b.timing.controls.empty();
    result.timing = {.kind = Timing::Kind::Hidden, .countsBranching = countsBranching};
    grew_ = grew_ || !identical(result.timing, a.timing);
  }
  return Value::of(std::move(result));
}

}  // namespace pqm::symbolic
