#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// Ends that are absent are unbounded, or not known.
struct Interval {
  std::optional<Integer> least;
  std::optional<Integer> most;
};

/// Comparisons read as linear, with each monomial as a separate non-negative variable, and decided by
/// Fourier-Motzkin elimination with integer rounding. It may miss a contradiction, and never invents one: a
/// row that overflows, or one too many, is dropped.
class LinearSystem {
 public:
  /// Adds a comparison, or the negation of `NonNegative`. Anything else is left out.
  void add(Cond comparison);

  bool isInfeasible() const;
  /// Whether every comparison in a conjunction follows.
  bool entails(Cond condition) const;
  /// For a formula that is plainly an integer.
  Interval rangeOf(Expr value) const;

  /// `sum(coefficients[i] * column i) + constant >= 0`, or `> 0`.
  struct Row {
    std::vector<std::int64_t> coefficients;
    std::int64_t constant = 0;
    bool strict = false;
    /// Of the coefficients, to find a parallel row quickly.
    std::uint64_t fingerprint = 0;
  };

 private:
  std::optional<Row> rowOf(Expr subject);

  std::vector<const Monomial*> columns_;
  std::vector<Row> rows_;
};

}  // namespace pqm::algebra
