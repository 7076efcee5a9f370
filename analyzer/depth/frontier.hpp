#pragma once

#include <optional>

#include "analyzer/depth/trace.hpp"

namespace pqm::depth {

/// A path of at least this length ends on one wire, if there is a wire at that address.
struct Tip {
  WireSet wire;
  Expr length;
};

/// The ends of the longest paths found so far. To forget one is always sound.
class Frontier {
 public:
  /// Paths may begin at any gate.
  static Frontier anywhere() { return Frontier(true); }
  /// They all begin on this wire, so their lengths may be added to that of a path that ends there.
  static Frontier from(const WireSet& wire);

  bool startsAnywhere() const { return startsAnywhere_; }
  /// Longest first.
  const std::vector<Tip>& tips() const { return tips_; }
  Expr longest() const { return longest_; }
  std::optional<Expr> lengthAt(const WireSet& wire, Cond facts) const;

  void add(Tip tip, Cond facts);
  void absorb(const Frontier& other, Cond facts);
  Frontier withoutTips() const;
  /// Without the tips on any of these wires.
  Frontier without(const std::vector<WireSet>& wires, Cond facts) const;
  static Frontier either(Cond condition, const Frontier& then, const Frontier& otherwise, Cond facts);

  void cross(const Block& block, Cond facts);
  void cross(const Moves& moves, Cond facts);

 private:
  explicit Frontier(bool startsAnywhere) : startsAnywhere_(startsAnywhere) {}

  void follow(const Link& link, const Frontier& before, Cond facts);

  bool startsAnywhere_;
  std::vector<Tip> tips_;
  /// Of `tips_`, as they seem.
  std::vector<double> sizes_;
  Expr longest_;
};

/// The first wire of a set and its last, where they are proved to be in it.
std::vector<WireSet> endsOf(const WireSet& set, Cond facts);

}  // namespace pqm::depth
