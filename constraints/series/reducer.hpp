#pragma once

#include <optional>

#include "constraints/series/series.hpp"

namespace pqm::algebra::guess {

/// What sums and maxima share: cutting a range into parts on which the body is simpler. The parts cover the
/// range exactly once, and both operations are commutative with 0 as their unit, so any such cut is exact.
class Reducer {
 public:
  explicit Reducer(Fold fold) : fold_(fold) {}
  Reducer(const Reducer&) = delete;
  Reducer& operator=(const Reducer&) = delete;
  virtual ~Reducer() = default;

  /// As `reduce`, within an allowance of work.
  Expr run(const Range& range, Expr body, Cond facts);

 protected:
  Expr reduce(const Range& range, Expr body, Cond facts);
  /// Cuts the range where a comparison that is monotone in the index changes. Nothing if it is not one.
  std::optional<Expr> cutAt(Cond comparison, const Range& range, Expr body, Cond facts);

  /// Tried before any cut, and after all have failed.
  virtual std::optional<Expr> directly(const Range& range, Expr body, Cond facts) = 0;
  virtual std::optional<Expr> asLastResort(const Range& range, Expr body, Cond facts) = 0;

 private:
  std::optional<Expr> solve(const Range& range, Expr body, Cond facts);
  std::optional<Expr> cutFor(const Atom& atom, const Range& range, Expr body, Cond facts);
  /// For a comparison that changes only at the first index or at the last.
  std::optional<Expr> withOneEndApart(Cond comparison, const Range& range, Expr body, Cond facts);
  std::optional<Expr> cutForQuotient(const Atom& quotient, const Range& range, Expr body, Cond facts);
  std::optional<Expr> cutWhereEven(const Atom& quotient, const Range& range, Expr body, Cond facts);
  Expr byResidue(const Integer& modulus, const Range& range, Expr body, Cond facts);
  Expr byBlock(Expr size, const Range& range, Expr body, Cond facts);
  Expr oneByOne(const Integer& count, const Range& range, Expr body, Cond facts);

  Fold fold_;
  int depth_ = 0;
  bool reversed_ = false;
};

/// Whether an unknown function is applied to the index. No cut simplifies that.
bool varyUnknowably(Expr body, Symbol index);

}  // namespace pqm::algebra::guess
