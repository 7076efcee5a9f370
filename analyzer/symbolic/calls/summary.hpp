#pragma once

#include "analyzer/symbolic/values/template.hpp"

namespace pqm::symbolic {

/// What a function does for every input of one shape. An input is a pair of the closure and its argument.
struct Summary {
  /// What the summary of a recursion leaves open.
  struct Gaps {
    std::size_t unbounded = 0;
    std::size_t inexact = 0;
    std::size_t unclosed = 0;
    bool hasObligations = false;

    bool any() const { return inexact > 0 || unclosed > 0 || hasObligations; }
    bool areFewerThan(const Gaps& other) const;
  };

  Template inputs;

  /// What it takes for granted about the holes of `inputs`.
  Cond premise;
  /// Over those holes.
  Outcome outcome;
  /// Obligations of calls at any depth of a recursion, over holes that stand for those calls' inputs.
  std::vector<Obligation> innerObligations;
  /// Likewise, the calls that it makes of an enclosing recursion.
  std::vector<RecursiveCall> innerCalls;
  /// The holes that every recursive call passes on unchanged.
  std::vector<Symbol> fixedHoles;
  /// Unknowns from this one on are the summary's own.
  Symbol firstSymbol{};
  /// The transitions that following the call in full would take.
  double weight = 0;
  bool isRecursive = false;
  Gaps gaps{};

  bool appliesTo(const Value& input, Path& path) const;
  bool isFixed(const Template::Hole& hole) const;
  /// Whether the input has a constant in a hole that recursive calls change.
  bool hasConstantMeasure(const Value& input, Cond facts) const;
  /// The outcome of a call on the current path.
  Outcome at(const Value& input, Path& path) const;
};

}  // namespace pqm::symbolic
