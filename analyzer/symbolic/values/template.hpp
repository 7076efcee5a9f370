#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// A value with holes for some of its formulas: what the states of a loop, or the arguments of some calls,
/// have in common.
class Template {
 public:
  struct Hole {
    /// A variable; or, if the formula varies along the lists around it, a function of `scope` and the
    /// positions.
    Symbol symbol;
    bool positional = false;
    /// It is a function that a profile will define, not an unknown.
    bool isDepth = false;
  };

  /// What a value has in one hole.
  struct Filling {
    Hole hole;
    /// Absent if the value lacks that part.
    std::optional<Expr> formula;
    std::vector<Symbol> positions;
    /// When the value has that part.
    Cond presence;
    bool isTruth = false;

    /// The formula, over other names for the positions.
    std::optional<Expr> at(const std::vector<Symbol>& others) const;
    /// For a functional hole, matched against the template's own value: its definition by these cases.
    algebra::Profile profile(Cond facts, std::vector<algebra::Case> cases) const;
  };

  enum class Holes : std::uint8_t {
    /// For the formulas that differ between the values, or that mention the last index of `scope` or anything
    /// newer.
    WhereValuesDiffer,
    Everywhere,
  };
  enum class Items : std::uint8_t { Keep, Forget };

  /// Which holes are functions of the scope even where they do not vary along a list.
  enum class Functions : std::uint8_t { None, Depths, All };

  /// `newFunction` names a positional hole.
  Template(const Value& first, Holes holes, Items items, std::vector<Expr> scope,
           std::function<Symbol()> newFunction, Functions functions = Functions::None);

  const Value& value() const { return value_; }
  /// Makes the template describe one more value. Returns whether it had to change.
  bool widen(const Value& other, Cond facts);
  /// Whether closures in it keep getting deeper.
  bool keepsGainingCode() const;
  /// One for each hole, in a fixed order, for a value that the template describes.
  std::vector<Filling> match(const Value& other, Cond facts) const;
  /// The holes that are not positional, in that order.
  std::vector<Symbol> variables() const;
  /// Whether `widen` would leave it as it is, for a template with holes everywhere.
  bool describes(const Value& other, Cond facts) const;

 private:
  class Widening;
  class Matching;

  const Hole* holeIn(Expr formula) const;

  Value value_;
  Holes policy_;
  Items items_;
  Functions functions_;
  std::vector<Expr> scope_;
  std::function<Symbol()> newFunction_;
  /// Symbols from this one on belong to one value alone.
  Symbol firstNewer_;
  std::map<Symbol, Hole> holes_;
  int timesGainedCode_ = 0;
};

/// Whether two values could be arguments of one recursion: `inner` has no function that `outer` lacks.
bool resembles(const Value& outer, const Value& inner);

}  // namespace pqm::symbolic
