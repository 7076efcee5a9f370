#include "analyzer/symbolic/values/value.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

/// Values are walked and freed by recursion.
constexpr std::size_t kDeepestValue = 2000;
constexpr std::size_t kLargestCountedSize = std::size_t{1} << 40U;

bool identical(const std::vector<Value>& left, const std::vector<Value>& right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](const Value& a, const Value& b) { return symbolic::identical(a, b); });
}

bool identical(const List& left, const List& right) {
  if (left.length != right.length || left.element.has_value() != right.element.has_value()) return false;
  if (!left.element) return identical(left.items, right.items);
  return symbolic::identical(*left.element, substituted(*right.element, right.position, Expr(left.position)));
}

}  // namespace

Value::Value(ValueNode node) {
  const auto addPart = [&](const Value& part) {
    if (part.isUnit()) return;
    node.traits.absorb(part.traits());
    node.size = std::min(node.size + part.size(), kLargestCountedSize);
    node.depth = std::max(node.depth, part.node_->depth + 1);
    node.hasRows = node.hasRows || part.hasRows();
    node.hasWires = node.hasWires || (part.hasWires() && !std::holds_alternative<Circuit>(node.kind));
  };
  if (const auto* number = std::get_if<Number>(&node.kind)) node.traits = number->value.traits();
  if (const auto* wire = std::get_if<Wire>(&node.kind)) {
    node.traits = wire->depth.value_or(Expr()).traits();
    for (const Expr formula : wire->address) node.traits.absorb(formula.traits());
    node.hasWires = true;
  }
  if (const auto* truth = std::get_if<Truth>(&node.kind)) node.traits = truth->value.traits();
  if (const auto* pair = std::get_if<Pair>(&node.kind)) {
    addPart(pair->first);
    addPart(pair->second);
  } else if (const auto* variant = std::get_if<Variant>(&node.kind)) {
    for (const Variant::Form& form : variant->forms) {
      node.traits.absorb(form.when.traits());
      std::for_each(form.parts.begin(), form.parts.end(), addPart);
    }
  } else if (const auto* list = std::get_if<List>(&node.kind)) {
    if (list->element) addPart(*list->element);
    if (list->element) std::erase(node.traits.symbols, list->position);
    std::for_each(list->items.begin(), list->items.end(), addPart);
    if (list->rows) addPart(*list->rows);
    node.hasRows = node.hasRows || list->rows;
    node.traits.absorb(list->length.traits());
    spend(list->items.size() / 8);
  } else if (const auto* circuit = std::get_if<Circuit>(&node.kind)) {
    addPart(circuit->input);
    addPart(circuit->output);
    addPart(circuit->timing.source);
    for (const auto& entry : circuit->counts) node.traits.absorb(entry.second.traits());
    for (const Metric kind : kWireMetrics) node.traits.absorb(circuit->peak[kind].traits());
  }
  if (node.depth > kDeepestValue) throw TooLarge();
  spend(1);
  node_ = std::make_shared<const ValueNode>(std::move(node));
}

const Traits& Value::traits() const { return isUnit() ? Expr().traits() : node_->traits; }

std::size_t Value::size() const { return isUnit() ? 0 : node_->size; }

bool Value::hasRows() const { return !isUnit() && node_->hasRows; }

bool Value::hasWires() const { return !isUnit() && node_->hasWires; }

std::size_t Value::hash() const {
  const auto mixed = [](std::size_t one, std::size_t other) {
    return (one ^ (one >> 29U)) * 0x9E3779B97F4A7C15ULL + other;
  };
  if (const auto* number = tryAs<Number>()) return std::hash<Expr>()(number->value);
  if (const auto* list = tryAs<List>()) return std::hash<Expr>()(list->length);
  if (const auto* pair = tryAs<Pair>()) return mixed(pair->first.hash(), pair->second.hash());
  std::size_t all = size();
  if (const auto* variant = tryAs<Variant>()) {
    for (const Value& part : variant->forms.front().parts) all = mixed(all, part.hash());
  }
  return all;
}

const Variant::Form* Variant::find(const Tag& tag) const {
  const auto found =
      std::find_if(forms.begin(), forms.end(), [&](const Form& form) { return form.tag == tag; });
  return found != forms.end() ? &*found : nullptr;
}

Value transformed(const Value& value, const Traits& symbols, const std::function<Expr(Expr)>& change) {
  if (!value.traits().sharesSymbolWith(symbols)) return value;
  const auto formula = [&](Expr part) {
    return part.traits().sharesSymbolWith(symbols) ? change(part) : part;
  };
  const auto condition = [&](Cond part) { return isPositive(formula(indicator(part))); };
  const auto inner = [&](const Value& part) { return transformed(part, symbols, change); };
  if (const auto* plain = value.tryAs<Number>()) return number(formula(plain->value));
  if (const auto* wire = value.tryAs<Wire>()) {
    Wire result = *wire;
    if (result.depth) result.depth = formula(*result.depth);
    std::transform(result.address.begin(), result.address.end(), result.address.begin(), formula);
    return Value::of(std::move(result));
  }
  if (const auto* truth = value.tryAs<Truth>()) return Value::of(Truth{condition(truth->value)});
  if (const auto* pair = value.tryAs<Pair>()) return Value::of(Pair{inner(pair->first), inner(pair->second)});
  if (const auto* variant = value.tryAs<Variant>()) {
    Variant result = *variant;
    for (Variant::Form& form : result.forms) {
      form.when = condition(form.when);
      std::transform(form.parts.begin(), form.parts.end(), form.parts.begin(), inner);
    }
    return Value::of(std::move(result));
  }
  if (const auto* list = value.tryAs<List>()) {
    List result = *list;
    result.length = formula(result.length);
    if (result.rows) result.rows = inner(*result.rows);
    std::transform(result.items.begin(), result.items.end(), result.items.begin(), inner);
    if (result.element && result.element->traits().sharesSymbolWith(symbols)) {
      // A new name, in case the change brings in the old one.
      result.position = freshSymbol("k");
      result.element = inner(substituted(*result.element, list->position, Expr(result.position)));
    }
    return Value::of(std::move(result));
  }
  const auto& circuit = value.as<Circuit>();
  Circuit result{.input = inner(circuit.input), .output = inner(circuit.output), .timing = circuit.timing};
  result.timing.source = inner(circuit.timing.source);
  for (const auto& [counter, count] : circuit.counts) result.counts.set(counter, formula(count));
  result.peak = circuit.peak.transformed(formula);
  return Value::of(std::move(result));
}

Value substituted(const Value& value, Symbol variable, Expr replacement) {
  if (!value.traits().mentions(variable) || replacement == Expr(variable)) return value;
  Rewriter rewriter = substituting({{variable, replacement}});
  return transformed(value, Expr(variable).traits(), [&](Expr formula) { return rewriter(formula); });
}

bool Circuit::isChain() const {
  return input.tryAs<Wire>() != nullptr && output.tryAs<Wire>() != nullptr && timing.countsBranching &&
         counts[Tally::Branching].isZero();
}

std::vector<Symbol> variablesOf(const Value& value) {
  std::vector<Symbol> variables = value.traits().symbols;
  Rewriter dropFunctions([](const Traits& traits) { return traits.hasUnknown; },
                         [&](const Atom& atom, Rewriter&) {
                           if (atom.kind == Atom::Kind::Unknown) std::erase(variables, atom.symbol);
                           return std::optional<Expr>();
                         });
  transformed(value, value.traits(), [&](Expr formula) { return dropFunctions(formula); });
  return variables;
}

bool identical(const Timing& left, const Timing& right) {
  return left.kind == right.kind && left.controls == right.controls &&
         left.countsBranching == right.countsBranching && identical(left.source, right.source);
}

bool identical(const Value& left, const Value& right) {
  if (left.isSameNodeAs(right)) return true;
  if (left.size() != right.size()) return false;
  spend(1);
  const auto compare = [&]<typename Kind>(const Kind* a, auto same) {
    const Kind* b = right.tryAs<Kind>();
    return a != nullptr && b != nullptr && same(*a, *b);
  };
  const auto sameForm = [](const Variant::Form& a, const Variant::Form& b) {
    return a.tag == b.tag && a.when == b.when && identical(a.parts, b.parts);
  };
  return compare(left.tryAs<Wire>(),
                 [](const Wire& a, const Wire& b) {
                   return a.kind == b.kind && a.depth == b.depth && a.address == b.address;
                 }) ||
         compare(left.tryAs<Real>(), [](Real, Real) { return true; }) ||
         compare(left.tryAs<Number>(), [](Number a, Number b) { return a.value == b.value; }) ||
         compare(left.tryAs<Truth>(), [](Truth a, Truth b) { return a.value == b.value; }) ||
         compare(left.tryAs<Pair>(),
                 [](const Pair& a, const Pair& b) {
                   return identical(a.first, b.first) && identical(a.second, b.second);
                 }) ||
         compare(left.tryAs<List>(), [](const List& a, const List& b) { return identical(a, b); }) ||
         compare(left.tryAs<Variant>(),
                 [&](const Variant& a, const Variant& b) {
                   return std::equal(a.forms.begin(), a.forms.end(), b.forms.begin(), b.forms.end(),
                                     sameForm);
                 }) ||
         compare(left.tryAs<Circuit>(), [](const Circuit& a, const Circuit& b) {
           return a.counts == b.counts && a.peak == b.peak && identical(a.timing, b.timing) &&
                  identical(a.input, b.input) && identical(a.output, b.output);
         });
}

}  // namespace pqm::symbolic
