#include "analyzer/symbolic/tracing/addresses.hpp"

#include <algorithm>

#include "analyzer/symbolic/values/lists.hpp"
#include "constraints/algebra/backwards.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::symbolic {

using namespace algebra;
using depth::Address;

namespace {

Leaf insideList(Leaf around, const Range& positions) {
  around.positions.insert(around.positions.begin(), positions);
  around.guard = around.guard && positions.contains();
  return around;
}

Leaf where(Leaf around, Cond condition) {
  around.guard = around.guard && condition;
  return around;
}

Value readdressed(const Value& value, const Leaf& around,
                  const std::function<Address(const Leaf&)>& addressOf) {
  if (!value.hasWires()) return value;
  if (const auto* wire = value.tryAs<Wire>())
    return Value::of(
        Wire{wire->kind, {}, addressOf({wire->kind, around.positions, around.guard, wire->address})});
  if (const auto* pair = value.tryAs<Pair>()) {
    Value first = readdressed(pair->first, around, addressOf);
    return pairOf(std::move(first), readdressed(pair->second, around, addressOf));
  }
  if (const auto* list = value.tryAs<List>()) {
    return tabulate(list->length, [&](Expr position) {
      return readdressed(*findElement(*list, position),
                         insideList(around, {position.atom()->symbol, list->length}), addressOf);
    });
  }
  Variant variant = value.as<Variant>();
  for (Variant::Form& form : variant.forms) {
    for (Value& part : form.parts) part = readdressed(part, where(around, form.when), addressOf);
  }
  return Value::of(std::move(variant));
}

class TransferFinder {
 public:
  explicit TransferFinder(Cond facts) : facts_(facts) {}

  void visit(const Value& actual, const std::optional<Value>& pattern, const Leaf& around) {
    if (!actual.hasWires()) return;
    if (!pattern || !pattern->hasWires()) {
      for (const Leaf& leaf : leavesOf(actual)) {
        if (!proves(facts_ && around.guard, !leaf.guard)) throw depth::Untraceable();
      }
    } else if (const auto* wire = actual.tryAs<Wire>()) {
      std::ranges::move(depth::transfersOf(wire->address, pattern->as<Wire>().address, around.positions,
                                           around.guard, facts_),
                        std::back_inserter(transfers));
    } else if (const auto* pair = actual.tryAs<Pair>()) {
      visit(pair->first, pattern->as<Pair>().first, around);
      visit(pair->second, pattern->as<Pair>().second, around);
    } else if (const auto* list = actual.tryAs<List>()) {
      const Range positions{freshSymbol("k"), list->length};
      const Expr position(positions.index);
      visit(*findElement(*list, position), findElement(pattern->as<List>(), position),
            insideList(around, positions));
    } else {
      for (const Variant::Form& form : actual.as<Variant>().forms) {
        const Variant::Form* same = pattern->as<Variant>().find(form.tag);
        for (std::size_t at = 0; at < form.parts.size(); ++at)
          visit(form.parts[at], same != nullptr ? std::optional(same->parts[at]) : std::nullopt,
                where(around, form.when));
      }
    }
  }

  std::vector<depth::Transfer> transfers;

 private:
  Cond facts_;
};

/// The donor's address at the leaf's positions, if the two have the same ones.
std::optional<Address> addressFrom(const Leaf& donor, const Leaf& leaf, Cond facts) {
  if (donor.kind != leaf.kind || donor.positions.size() != leaf.positions.size()) return std::nullopt;
  Substitution renaming;
  for (std::size_t at = 0; at < leaf.positions.size(); ++at)
    renaming[donor.positions[at].index] = Expr(leaf.positions[at].index);
  Rewriter rename = substituting(std::move(renaming));
  const Cond guard = rename(donor.guard);
  if (guard != leaf.guard && !(proves(facts && guard, leaf.guard) && proves(facts && leaf.guard, guard)))
    return std::nullopt;
  Address address = donor.address;
  for (Expr& formula : address) formula = rename(formula);
  return address;
}

}  // namespace

std::vector<Expr> Leaf::place() const {
  std::vector<Expr> indices;
  for (const Range& position : Backwards(positions)) indices.emplace_back(position.index);
  return indices;
}

Value readdressed(const Value& value, const std::function<Address(const Leaf&)>& addressOf) {
  return readdressed(value, {}, addressOf);
}

std::vector<Leaf> leavesOf(const Value& value) {
  std::vector<Leaf> leaves;
  readdressed(value, [&](const Leaf& leaf) { return leaves.emplace_back(leaf).address; });
  return leaves;
}

std::vector<depth::WireSet> wireSetsOf(const Value& value, Cond facts) {
  std::vector<depth::WireSet> sets;
  for (const Leaf& leaf : leavesOf(value))
    std::ranges::move(depth::setsAt(leaf.address, leaf.positions, leaf.guard, facts),
                      std::back_inserter(sets));
  return sets;
}

std::vector<depth::Transfer> transfersBetween(const Value& actual, const Value& pattern, Cond facts) {
  TransferFinder finder(facts);
  finder.visit(actual, pattern, {});
  return std::move(finder.transfers);
}

Address Addresser::freshAddress(const Leaf& leaf, std::vector<Expr> scope) {
  std::ranges::copy(leaf.place(), std::back_inserter(scope));
  return depth::addressIn(newOrigin(), scope);
}

Value Addresser::fresh(const Value& shape, const std::vector<Expr>& scope) {
  return readdressed(shape, [&](const Leaf& leaf) { return freshAddress(leaf, scope); });
}

Value Addresser::like(const Value& shape, const Value& donors, const std::vector<Expr>& scope, Cond facts) {
  std::vector<Leaf> free = leavesOf(donors);
  return readdressed(shape, [&](const Leaf& leaf) {
    for (auto donor = free.begin(); donor != free.end(); ++donor) {
      if (std::optional<Address> address = addressFrom(*donor, leaf, facts)) {
        free.erase(donor);
        return std::move(*address);
      }
    }
    return freshAddress(leaf, scope);
  });
}

Value Addresser::likeInitial(const Value& state, const Value& initial, const std::vector<Expr>& scope,
                             Cond facts) {
  if (!state.hasWires()) return state;
  if (identical(state, withoutAddresses(initial))) return initial;
  const auto* pair = state.tryAs<Pair>();
  if (pair == nullptr) return like(state, initial, scope, facts);
  Value first = likeInitial(pair->first, initial.as<Pair>().first, scope, facts);
  return pairOf(std::move(first), likeInitial(pair->second, initial.as<Pair>().second, scope, facts));
}

}  // namespace pqm::symbolic
