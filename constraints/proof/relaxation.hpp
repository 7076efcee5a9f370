#pragma once

#include <vector>

#include "constraints/algebra/expr.hpp"
#include "constraints/proof/laws.hpp"
#include "constraints/proof/linear_system.hpp"

namespace pqm::algebra {

/// The linear consequences of some conditions, gathered in stages of rising cost.
class Relaxation {
 public:
  /// Starts with the comparisons themselves, and the laws that need no premise.
  explicit Relaxation(const std::vector<Cond>& conditions);

  /// Adds the laws whose premises now follow. Returns whether there were any.
  bool addConditionalLaws();
  /// Adds comparisons times monomials, chosen to cancel a product that some comparison has. Returns whether
  /// there were any.
  bool addProducts();

  const LinearSystem& system() const { return system_; }
  /// Those of the conditions first.
  const std::vector<const Atom*>& atoms() const { return atoms_; }
  /// Whether reading monomials as variables loses nothing.
  bool isLinear() const;

 private:
  void add(Cond condition);
  void addBlockBounds(const Atom& division);
  void addStrideBounds(Expr known);
  void addPowerGaps(Expr base, Expr first, Expr second);

  LinearSystem system_;
  /// Formulas known to be at least 0, in the order in which they were added.
  std::vector<Expr> nonNegative_;
  /// How many of those, from the first, are the conditions' own.
  std::size_t given_ = 0;
  std::size_t multiplied_ = 0;
  std::vector<const Atom*> atoms_;
  std::vector<Law> pending_;
};

}  // namespace pqm::algebra
