#pragma once

#include <algorithm>
#include <utility>

#include "semantics/machine/domain.hpp"

namespace pqm {

/// Whether a pattern matches every value of its type.
inline bool isIrrefutable(const core::Pattern& pattern) {
  using namespace core::pattern;
  if (const auto* pair = std::get_if<Pair>(&pattern.node)) {
    return isIrrefutable(*pair->first) && isIrrefutable(*pair->second);
  }
  if (const auto* alias = std::get_if<Alias>(&pattern.node)) return isIrrefutable(*alias->inner);
  return std::holds_alternative<Bind>(pattern.node) || std::holds_alternative<Ignore>(pattern.node);
}

inline bool isName(const core::Pattern& pattern) {
  return std::holds_alternative<core::pattern::Bind>(pattern.node);
}

inline core::Slot slotOf(const core::Pattern& name) { return std::get<core::pattern::Bind>(name.node).slot; }

/// 3 for `(a, b, c)`, and 1 for what is no tuple.
inline std::size_t tupleSize(const core::Pattern& pattern) {
  const auto* pair = std::get_if<core::pattern::Pair>(&pattern.node);
  return pair != nullptr ? 1 + tupleSize(*pair->second) : 1;
}

template <MachineDomain D>
[[gnu::noinline]] typename D::Truth matches(D& domain, const core::Pattern& pattern,
                                            const typename D::Value& value) {
  using namespace core::pattern;
  if (isIrrefutable(pattern)) return domain.truth(true);
  if (const auto* alias = std::get_if<Alias>(&pattern.node)) return matches(domain, *alias->inner, value);
  if (const auto* pair = std::get_if<Pair>(&pattern.node)) {
    return domain.both(matches(domain, *pair->first, domain.first(value)),
                       matches(domain, *pair->second, domain.second(value)));
  }
  if (const auto* inject = std::get_if<Inject>(&pattern.node)) {
    auto onSide = domain.isOn(inject->side, value);
    if (domain.isPlainlyFalse(onSide)) return onSide;
    return domain.both(onSide, matches(domain, *inject->payload, domain.payload(inject->side, value)));
  }
  if (const auto* peel = std::get_if<Peel>(&pattern.node)) {
    auto hasElement = domain.less(domain.count(0), domain.length(value));
    if (domain.isPlainlyFalse(hasElement)) return hasElement;
    if (isIrrefutable(*peel->element) && isIrrefutable(*peel->rest)) return hasElement;
    auto rest = value;
    const auto element = domain.peel(rest, peel->end);
    return domain.both(hasElement, domain.both(matches(domain, *peel->element, element),
                                               matches(domain, *peel->rest, rest)));
  }
  const auto& elements = std::get<List>(pattern.node).elements;
  auto all = domain.equal(domain.length(value), domain.count(elements.size()));
  auto rest = value;
  for (const core::Pattern* element : elements) {
    if (domain.isPlainlyFalse(all)) break;
    all = domain.both(all, matches(domain, *element, domain.peel(rest, core::ListEnd::Front)));
  }
  return all;
}

/// Moves the parts of a value that matches into an activation.
template <MachineDomain D>
[[gnu::noinline]] void destructure(D& domain, const core::Pattern& pattern, typename D::Value&& value,
                                   typename D::Value* slots) {
  using namespace core::pattern;
  if (const auto* bind = std::get_if<Bind>(&pattern.node)) {
    slots[static_cast<std::size_t>(bind->slot)] = std::move(value);
  } else if (const auto* pair = std::get_if<Pair>(&pattern.node)) {
    auto parts = domain.unpair(std::move(value));
    destructure(domain, *pair->first, std::move(parts.first), slots);
    destructure(domain, *pair->second, std::move(parts.second), slots);
  } else if (const auto* alias = std::get_if<Alias>(&pattern.node)) {
    slots[static_cast<std::size_t>(alias->slot)] = value;
    destructure(domain, *alias->inner, std::move(value), slots);
  } else if (const auto* inject = std::get_if<Inject>(&pattern.node)) {
    typename D::Value payload = domain.payload(inject->side, value);
    value = {};  // The payload is now its only copy, and can be updated in place.
    destructure(domain, *inject->payload, std::move(payload), slots);
  } else if (const auto* peel = std::get_if<Peel>(&pattern.node)) {
    destructure(domain, *peel->element, domain.peel(value, peel->end), slots);
    destructure(domain, *peel->rest, std::move(value), slots);
  } else if (const auto* list = std::get_if<List>(&pattern.node)) {
    for (const core::Pattern* element : list->elements) {
      destructure(domain, *element, domain.peel(value, core::ListEnd::Front), slots);
    }
  }
}

}  // namespace pqm
