#include "analyzer/symbolic/calls/element_bounds.hpp"

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

constexpr std::size_t kMostSizesCompared = 6;
constexpr std::size_t kMostNumbersInAnElement = 4;

/// That the number in a hole is on one side of a limit.
struct Claimed {
  enum class Side : std::uint8_t { Above, Below };

  Symbol hole;
  Side side;
  Expr limit;

  Cond condition() const {
    return side == Side::Above ? atLeast(Expr(hole), limit) : atMost(Expr(hole), limit);
  }
};

/// The numbers at one position of a list.
struct Element {
  std::vector<Symbol> positions;
  Cond presence;
  /// From left to right, which is not the order of their symbols.
  std::vector<Symbol> holes{};
  Substitution numbers{};
};

/// The same lists in the same order, for all values that the template describes.
std::vector<Element> elementsOf(const Template& results, const Value& value, Cond facts) {
  std::vector<Element> elements;
  for (const Template::Filling& filling : results.match(value, facts)) {
    if (!filling.hole.positional || filling.hole.offset || filling.isTruth) continue;
    if (elements.empty() || elements.back().positions != filling.positions)
      elements.push_back({filling.positions, filling.formula ? filling.presence : truth(false)});
    Element& element = elements.back();
    // The arms of a sum are present under different conditions, so only the first one is described.
    if (element.holes.size() == kMostNumbersInAnElement ||
        (!element.holes.empty() && element.presence != filling.presence))
      continue;
    element.holes.push_back(filling.hole.symbol);
    element.numbers[filling.hole.symbol] = filling.formula.value_or(Expr());
  }
  return elements;
}

std::vector<Claimed> claimsAbout(const Element& element, std::vector<Expr> sizes) {
  using enum Claimed::Side;
  sizes.resize(std::min(sizes.size(), kMostSizesCompared));
  std::vector<Expr> ends = sizes;
  for (auto one = sizes.begin(); one != sizes.end(); ++one) {
    for (auto other = sizes.begin(); other != one; ++other) ends.push_back(*one + *other);
  }
  std::vector<Claimed> claims;
  for (const Symbol hole : element.holes) {
    for (const Expr size : sizes) claims.insert(claims.end(), {{hole, Above, size + 1}, {hole, Above, size}});
    for (const Expr end : ends) {
      for (const int gap : {2, 1, 0}) claims.push_back({hole, Below, end - gap});
    }
    for (auto earlier = element.holes.begin(); *earlier != hole; ++earlier) {
      for (const int gap : {1, 0}) {
        claims.push_back({hole, Above, Expr(*earlier) + gap});
        claims.push_back({hole, Below, Expr(*earlier) - gap});
      }
    }
  }
  return claims;
}

/// What the claims say of the places at which `own` reads the same list of a call's result.
Cond hypothesisFor(const Element& own, const Element& given, Cond claimed, Cond isMade) {
  Cond known;
  for (const auto& entry : own.numbers) {
    for (const Atom* read : atomsOf(entry.second)) {
      const auto isRead = [&](const auto& number) { return number.second.mentions(read->symbol); };
      if (read->kind != Atom::Kind::Unknown || argumentsOf(*read).size() != given.positions.size() ||
          std::ranges::none_of(given.numbers, isRead))
        continue;
      Cond isNatural;
      for (const Expr position : argumentsOf(*read)) isNatural = isNatural && atLeast(position, 0);
      const Cond there = implies(given.presence, substituting(given.numbers)(claimed));
      known = known && implies(isMade && isNatural, substituting(given.positions, argumentsOf(*read))(there));
    }
  }
  return known;
}

}  // namespace

ElementBounds::ElementBounds(const Template& results, const std::vector<Symbol>& parameters,
                             const std::vector<Expr>& sizes, const Value& result, Cond facts,
                             const std::vector<Call>& calls)
    : parameters_(parameters) {
  for (const Element& own : elementsOf(results, result, facts)) {
    std::vector<Claimed> claims = claimsAbout(own, sizes);
    Rewriter inResult = substituting(own.numbers);
    std::vector<std::pair<const Call*, Element>> sameLists;
    for (const Call& call : calls) {
      for (Element& given : elementsOf(results, call.result, call.facts)) {
        if (own.holes == given.holes) sameLists.emplace_back(&call, std::move(given));
      }
    }
    const auto assuming = [&](Cond claimed) {
      Cond known = facts && own.presence;
      for (const auto& [call, given] : sameLists)
        known = known &&
                hypothesisFor(own, given, substituting(parameters, call->arguments)(claimed), call->facts);
      return known;
    };
    const auto dropBroken = [&] {
      Cond claimed;
      for (const Claimed& claim : claims) claimed = claimed && claim.condition();
      const Cond known = assuming(claimed);
      // Most claims need no other, and the prover has few cases to spare.
      return std::erase_if(claims, [&](const Claimed& claim) {
        const Cond goal = inResult(claim.condition());
        return !proves(assuming(claim.condition()), goal) && !proves(known, goal);
      });
    };
    while (dropBroken() > 0) {
    }

    // Any floor and any ceiling will do. One that names an earlier number keeps the two apart.
    for (const Claimed& claim : claims) {
      Bounds& bounds = bounds_[claim.hole];
      const auto isOfElement = [&](Expr limit) { return !limit.traits().isOver(parameters); };
      const bool isFloor = claim.side == Claimed::Side::Above;
      const Expr old = isFloor ? bounds.floor : bounds.ceiling.value_or(claim.limit);
      const bool isTighter =
          isOfElement(claim.limit) != isOfElement(old)
              ? isOfElement(claim.limit)
              : proves(facts, isFloor ? atLeast(claim.limit, old) : atMost(claim.limit, old));
      if (isTighter && isFloor) bounds.floor = claim.limit;
      if (isTighter && !isFloor) bounds.ceiling = claim.limit;
    }
  }
}

bool ElementBounds::settlesAny() const {
  return std::ranges::any_of(bounds_,
                             [](const auto& entry) { return entry.second.ceiling == entry.second.floor; });
}

Expr ElementBounds::elementOf(Symbol hole, const std::vector<Expr>& arguments, Substitution earlier,
                              const std::function<Expr(std::optional<Expr>)>& anything) const {
  const auto found = bounds_.find(hole);
  if (found == bounds_.end()) return anything(std::nullopt);
  for (std::size_t at = 0; at < parameters_.size(); ++at) earlier[parameters_[at]] = arguments[at];
  Rewriter there = substituting(std::move(earlier));
  const auto& [floor, ceiling] = found->second;
  if (ceiling == floor) return there(floor);
  return there(floor) + anything(ceiling ? std::optional(there(*ceiling - floor)) : std::nullopt);
}

}  // namespace pqm::symbolic
