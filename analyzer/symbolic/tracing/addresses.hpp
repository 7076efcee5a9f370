#pragma once

// Giving the wires in a value their addresses, and reading them.

#include "analyzer/depth/wire_set.hpp"
#include "analyzer/symbolic/values/wires.hpp"

namespace pqm::symbolic {

/// The wires at one spot of a value's type, for all positions in the lists around it.
struct Leaf {
  WireKind kind;
  /// Innermost first.
  std::vector<algebra::Range> positions;
  /// When the value has such a wire.
  Cond guard;
  depth::Address address;

  /// The positions, outermost first.
  std::vector<Expr> place() const;
};

/// From left to right.
std::vector<Leaf> leavesOf(const Value& value);
Value readdressed(const Value& value, const std::function<depth::Address(const Leaf&)>& addressOf);
inline Value withoutAddresses(const Value& value) { return withDepth(value, std::nullopt); }

std::vector<depth::WireSet> wireSetsOf(const Value& value, Cond facts);

/// From each wire of `actual` to the wire that `pattern` has in its place. The pattern has all the parts that
/// `actual` may have.
std::vector<depth::Transfer> transfersBetween(const Value& actual, const Value& pattern, Cond facts);

/// Makes new origins.
class Addresser {
 public:
  /// `scope` tells apart the wires that different iterations make.
  Value fresh(const Value& shape, const std::vector<Expr>& scope);
  /// Each leaf takes the addresses of the first one of `donors` that is free and has just as many wires.
  Value like(const Value& shape, const Value& donors, const std::vector<Expr>& scope, Cond facts);
  /// The same, part by part, for what a loop makes of `initial`.
  Value likeInitial(const Value& state, const Value& initial, const std::vector<Expr>& scope, Cond facts);
  depth::Origin newOrigin() { return static_cast<depth::Origin>(next_++); }

 private:
  depth::Address freshAddress(const Leaf& leaf, std::vector<Expr> scope);

  std::uint32_t next_ = static_cast<std::uint32_t>(depth::Origin::FirstMade);
};

}  // namespace pqm::symbolic
