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
    /// The template has 2 to the power of it.
    bool isExponent = false;
    /// For a positional hole: the variable that is added to the position.
    std::optional<Symbol> offset = std::nullopt;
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

    /// Whether it is just what the template's own table has there.
    bool isOwnTable() const;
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

  /// What a template with holes everywhere keeps of its first value, for as long as the others have it too.
  struct Structure {
    enum class Kind : std::uint8_t {
      None,
      /// That a number is a power of 2.
      Powers,
      /// That a list of numbers is a stretch of the first one.
      Tables,
    };
    Kind kind;
    /// What holds of the first value.
    Cond facts;
  };

  /// `newFunction` names a positional hole.
  Template(const Value& first, Holes holes, Items items, std::vector<Expr> scope,
           std::function<Symbol()> newFunction, Functions functions = Functions::None,
           Structure structure = {});

  const Value& value() const { return value_; }
  /// Makes the template describe one more value. Returns whether it had to change.
  bool widen(const Value& other, Cond facts);
  /// Whether closures in it keep getting deeper.
  bool keepsGainingCode() const;
  /// One for each hole, in a fixed order, for a value that the template describes.
  std::vector<Filling> match(const Value& other, Cond facts) const;
  /// The holes that are not positional, in that order.
  std::vector<Symbol> variables() const;
  /// The numbers that those stand for: each is its variable, or 2 to the power of it.
  std::vector<Expr> sizes() const;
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
  /// Only while the first value is taken in.
  Structure::Kind keeps_;
  /// Symbols from this one on belong to one value alone.
  Symbol firstNewer_;
  std::map<Symbol, Hole> holes_;
  int timesGainedCode_ = 0;
};

/// e, if the value is 2^e for a natural e.
std::optional<Expr> naturalExponentOf(Expr value, Cond facts);

/// Whether two values could be arguments of one recursion: `inner` has no function that `outer` lacks.
bool resembles(const Value& outer, const Value& inner);

}  // namespace pqm::symbolic
