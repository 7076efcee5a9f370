#pragma once

// Moving the places of an in-place statement out of their lists, and back.

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "semantics/machine/guards.hpp"

namespace pqm {

/// A place with its indices evaluated.
template <MachineDomain D>
class ResolvedPlace {
 public:
  using Value = typename D::Value;
  using Nat = typename D::Nat;

  ResolvedPlace(D& domain, const core::term::Place& place, const Value* indices)
      : domain_(domain),
        place_(place),
        indices_(indices),
        depth_(place.indices.size() - (place.endsInSlice ? 1 : 0)) {}

  void ensureInRange(const Value& list, std::size_t level = 0) const {
    if (isSlice(level)) return guardSlice(domain_, list, from(level), to(level), place_.span);
    guardIndex(domain_, list, from(level), place_.span);
    if (level + 1 == depth_) return;
    std::array<Value, 2> operands{list, indices_[level]};
    ensureInRange(domain_.compute(core::Operation::Index, operands, *place_.indices[level]), level + 1);
  }

  /// Two places of one list overlap when their ranges meet at every level that both have.
  void ensureApartFrom(const ResolvedPlace& other) const {
    if (place_.root != other.place_.root) return;
    auto overlap = domain_.truth(true);
    for (std::size_t level = 0; level < std::min(depth_, other.depth_); ++level) {
      overlap = domain_.both(overlap, meets(other, level));
    }
    domain_.ensure(domain_.negation(overlap), {Hazard::TakenTwice, other.place_.span.to(place_.span)});
  }

  [[gnu::noinline]] Value take(Value& list, std::size_t level = 0) const {
    if (isSlice(level)) return domain_.takeSlice(list, from(level), to(level));
    Value element = domain_.take(list, from(level));
    if (level + 1 == depth_) return element;
    Value part = take(element, level + 1);
    domain_.put(list, from(level), std::move(element));
    return part;
  }

  [[gnu::noinline]] void put(Value& list, Value&& part, std::size_t level = 0) const {
    if (isSlice(level)) {
      const Nat length = domain_.length(part);
      domain_.ensure(domain_.equal(domain_.plus(from(level), length), to(level)),
                     {Hazard::SliceResized, place_.span}, length, sliceLength(level));
      return domain_.putSlice(list, from(level), std::move(part));
    }
    if (level + 1 == depth_) return domain_.put(list, from(level), std::move(part));
    Value element = domain_.take(list, from(level));
    put(element, std::move(part), level + 1);
    domain_.put(list, from(level), std::move(element));
  }

 private:
  bool isSlice(std::size_t level) const { return place_.endsInSlice && level + 1 == depth_; }
  Nat from(std::size_t level) const { return domain_.asNat(indices_[level]); }
  Nat to(std::size_t level) const {
    return isSlice(level) ? Nat(domain_.asNat(indices_[level + 1]))
                          : domain_.plus(from(level), domain_.count(1));
  }
  Nat sliceLength(std::size_t level) const {
    std::array<Value, 2> ends{indices_[level + 1], indices_[level]};
    return domain_.asNat(domain_.compute(core::Operation::Subtract, ends, *place_.indices[level]));
  }

  typename D::Truth meets(const ResolvedPlace& other, std::size_t level) const {
    if (!isSlice(level) && !other.isSlice(level)) return domain_.equal(from(level), other.from(level));
    const auto neitherEmpty =
        domain_.both(domain_.less(from(level), to(level)), domain_.less(other.from(level), other.to(level)));
    return domain_.both(neitherEmpty, domain_.both(domain_.less(from(level), other.to(level)),
                                                   domain_.less(other.from(level), to(level))));
  }

  D& domain_;
  const core::term::Place& place_;
  const Value* indices_;
  std::size_t depth_;
};

/// `root[i]`. Nearly all places are, and they need none of the general walk.
inline bool isElement(const core::term::Place& place) { return place.indices.size() == 1; }

/// Checks all places, then moves each to its holder. `indices` holds those of every place, in order.
template <MachineDomain D>
void takePlaces(D& domain, const core::term::Borrow& borrow, const typename D::Value* indices,
                typename D::Value* slots) {
  const auto* own = indices;
  for (const core::term::Place& place : borrow.places) {
    const ResolvedPlace<D> resolved(domain, place, own);
    resolved.ensureInRange(slots[static_cast<std::size_t>(place.root)]);
    const auto* earlier = indices;
    for (const auto* other = borrow.places.data(); other != &place;
         earlier += other->indices.size(), ++other) {
      resolved.ensureApartFrom({domain, *other, earlier});
    }

    own += place.indices.size();
  }
  for (const core::term::Place& place : borrow.places) {
    auto& root = slots[static_cast<std::size_t>(place.root)];
    slots[static_cast<std::size_t>(place.holder)] = isElement(place)
                                                        ? domain.take(root, domain.asNat(*indices))
                                                        : ResolvedPlace<D>(domain, place, indices).take(root);
    indices += place.indices.size();
  }
}

template <MachineDomain D>
void putPlacesBack(D& domain, const core::term::Borrow& borrow, const typename D::Value* indices,
                   typename D::Value* slots) {
  for (const core::term::Place& place : borrow.places) {
    auto& root = slots[static_cast<std::size_t>(place.root)];
    auto& holder = slots[static_cast<std::size_t>(place.holder)];
    if (isElement(place)) {
      domain.put(root, domain.asNat(*indices), std::move(holder));
    } else {
      ResolvedPlace<D>(domain, place, indices).put(root, std::move(holder));
    }
    indices += place.indices.size();
  }
}

}  // namespace pqm
